"""The ipywidgets that figures become in a running kernel."""

from collections.abc import Callable
from functools import cache
from html import escape
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from hepmodels.views.controls import Control
from hepmodels.views.explorer import ANSWER, Explorer
from hepmodels.views.figure import Chart, asset, drawing_library, frame


@cache
def _library() -> Any:
    """One unseen widget carries Vega to the browser for all the charts of a kernel."""
    return widgets.Textarea(drawing_library())


class Canvas(anywidget.AnyWidget):
    """Markup with a chart in it. The specification is sent once, and after that only `state`."""

    _esm = asset("figure.js", "widget.js")
    _css = asset("figure.css")
    markup = traitlets.Unicode().tag(sync=True)
    library = traitlets.Unicode().tag(sync=True)
    spec = traitlets.Dict().tag(sync=True)
    state = traitlets.Dict().tag(sync=True)

    def __init__(self, markup: str, spec: Any = None, state: Any = None) -> None:
        library = _library().model_id if spec else ""
        super().__init__(markup=markup, library=library, spec=spec or {}, state=state or {})


def answer_canvas(chart: Chart, state: dict[str, Any]) -> Canvas:
    body = ANSWER.format("") + chart.body(still=False) + '<div class="hep-detail"></div>'
    return Canvas(frame("", body), chart.spec, state)


def connect(
    fields: list[Any], canvas: Canvas, state: Callable[[], dict[str, Any]]
) -> Callable[[list[Any]], None]:
    """Redraw when a field changes. Returns a function that sets all the fields, redrawing once."""
    paused = False

    def redraw(_: Any = None) -> None:
        if paused:
            return
        try:
            canvas.state = state()
        except Exception as error:  # a callback's traceback is unseen, and the chart would be stale
            canvas.state = {"text": f"The model failed. {type(error).__name__}: {error}"}

    def set_all(values: list[Any]) -> None:
        nonlocal paused
        paused = True
        try:
            for field, value in zip(fields, values, strict=True):
                field.value = value
        finally:
            paused = False
        redraw()

    for field in fields:
        field.observe(redraw, "value")
    return set_all


def reset_button(action: Callable[[], None]) -> Any:
    button = widgets.Button(description="Reset")
    button.on_click(lambda _: action())
    return button


def box(title: str, *children: Any) -> Any:
    return widgets.VBox([widgets.HTML(f"<b>{escape(title)}</b>"), *children]).add_class("hep-live")


def explorer_widget(explorer: Explorer) -> Any:
    fields = [_field(control) for control in explorer.controls]
    starts = [control.start for control in explorer.controls]
    canvas = answer_canvas(explorer.chart, explorer.state(starts))
    set_all = connect(fields, canvas, lambda: explorer.state([field.value for field in fields]))
    return box(explorer.chart.title, *fields, reset_button(lambda: set_all(starts)), canvas)


def _field(control: Control) -> Any:
    kind = widgets.SelectionSlider if control.is_slider else widgets.Dropdown
    options = [(word, position) for position, word in enumerate(control.words)]
    return kind(options=options, value=control.start, description=control.caption)
