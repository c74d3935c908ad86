"""What a model returns, and how that becomes a labelled table.

A model is a function of `p` that returns `{strategy: {outcome: number}}`. Among the outcomes are
`cost`, and either `effect`, of which more is better (QALYs), or `burden`, of which less is better
(DALYs). A table of results has a row for each strategy and a column for each outcome. For draws it
has a row for each draw and a column for each outcome and strategy.
"""

from collections.abc import Callable, Container, Mapping
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from hepmodels.errors import InputError, Number, count_draws, require_known, require_number
from hepmodels.inputs.parameters import Values

Outcomes: TypeAlias = Mapping[str, Mapping[str, Number]]
Model: TypeAlias = Callable[[Values], Outcomes]
INCREMENTS = pd.Index(["cost", "effect", "icer"])


def flatten(outcomes: Outcomes) -> dict[tuple[str, str], Number]:
    """Check a model's answer, and key it by outcome and strategy."""
    rows = list(outcomes.values()) if isinstance(outcomes, Mapping) else []
    if not rows or not all(isinstance(row, Mapping) for row in rows):
        raise InputError('A model must return {strategy: {"cost": ..., "effect": ...}}.')
    flat = {}
    for name in dict.fromkeys(name for row in rows for name in row):
        for strategy, row in outcomes.items():
            if name not in row:
                raise InputError(f'The strategy "{strategy}" has no {name}, which others have.')
            flat[name, strategy] = require_number(f'The {name} of "{strategy}"', row[name])
    return flat


def _draws(flat: Mapping[tuple[str, str], Number]) -> pd.Index | None:
    count = count_draws((f'the {name} of "{arm}"', value) for (name, arm), value in flat.items())
    return pd.RangeIndex(count, name="draw") if count else None


def results(outcomes: Outcomes) -> pd.DataFrame:
    """Turn a model's answer into a table of results."""
    flat = flatten(outcomes)
    if (draws := _draws(flat)) is not None:
        return pd.DataFrame(flat, index=draws).rename_axis(columns=["outcome", "strategy"])
    names = list(dict.fromkeys(name for name, _ in flat))
    values = np.reshape(list(flat.values()), (len(names), -1)).T
    return pd.DataFrame(values, pd.Index(list(outcomes), name="strategy"), names)


def as_results(outcomes: Outcomes | pd.DataFrame) -> pd.DataFrame:
    return outcomes if isinstance(outcomes, pd.DataFrame) else results(outcomes)


def health_column(outcomes: Container[str]) -> str:
    found = [name for name in ("effect", "burden") if name in outcomes]
    if "cost" not in outcomes or len(found) != 1:
        raise InputError('Results need a "cost", and either an "effect" or a "burden".')
    return found[0]


def cost_and_health(outcomes: Outcomes | pd.DataFrame) -> tuple[Any, Any]:
    """Costs, and health signed so that more is better: Series, or for draws DataFrames."""
    table = as_results(outcomes)
    name = health_column(table)
    for column in ("cost", name):
        require_number(f"The {column}", table[column].to_numpy().ravel())
    return table["cost"], table[name] if name == "effect" else -table[name]


def increments(outcomes: Outcomes | pd.DataFrame, new: str, old: str) -> Any:
    """What `new` costs and gains over `old`, and their ratio, the ICER.

    Returns a Series of `cost`, `effect` and `icer`, or for draws a DataFrame. A positive effect is
    a health gain. The ICER is NaN if there is no gain or loss; read its sign with the other two.
    """
    if isinstance(outcomes, pd.DataFrame):
        cost, health = cost_and_health(outcomes)
        draws = cost.index if cost.ndim == 2 else None
    else:
        cost, health, draws = _by_strategy(outcomes)
    for strategy in (new, old):
        require_known("strategy", strategy, cost.keys())
    extra, gain = cost[new] - cost[old], health[new] - health[old]
    found = np.broadcast_arrays(extra, gain, extra / np.where(gain == 0, np.nan, gain))
    if draws is None:
        return pd.Series(np.array(found), INCREMENTS.copy(), name=f"{new} against {old}")
    rows = np.broadcast_to(np.transpose(found), (len(draws), 3))
    return pd.DataFrame(rows, draws, INCREMENTS.rename(f"{new} against {old}"), copy=True)


def _by_strategy(outcomes: Outcomes) -> tuple[Any, Any, pd.Index | None]:
    """`cost_and_health` as dictionaries, and any draws. A table takes as long as most models."""
    flat = flatten(outcomes)
    name, draws = health_column({name for name, _ in flat}), _draws(flat)
    sign = 1 if name == "effect" else -1
    cost = {strategy: flat["cost", strategy] for strategy in outcomes}
    return cost, {strategy: sign * flat[name, strategy] for strategy in outcomes}, draws


def net_benefit(outcomes: Outcomes | pd.DataFrame, threshold: float) -> Any:
    """Each strategy's health, valued at `threshold` a unit, less its cost."""
    cost, health = cost_and_health(outcomes)
    return require_number("The threshold", threshold, 0) * health - cost
