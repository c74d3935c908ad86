// Draws one figure and redraws it for each new state. The site and the kernel's widget share it.

function toRows(columns) {
  const names = Object.keys(columns);
  return (columns[names[0]] ?? []).map((_, i) =>
    Object.fromEntries(names.map((name) => [name, columns[name][i]])),
  );
}

// A state has `text`, `data` unless it is impossible, and perhaps `detail`: markup from Python.
async function draw(figure, spec, first) {
  const chart = figure.querySelector(".hep-chart");
  const answer = figure.querySelector(".hep-answer");
  const detail = figure.querySelector(".hep-detail");
  const datasets = Object.fromEntries(
    Object.entries(first.data ?? {}).map(([name, columns]) => [name, toRows(columns)]),
  );
  const description = chart.getAttribute("aria-label");
  let width = chart.clientWidth || spec.width;
  const { view } = await globalThis.hepmodelsEmbed(
    chart,
    { ...spec, datasets, width, description },
    { actions: false, renderer: "svg", defaultStyle: false, logLevel: 1 },
  );
  chart.querySelector("svg").setAttribute("aria-hidden", "true"); // its frame describes it
  chart.setAttribute("role", "img"); // Vega would call it a document
  chart.view = view;

  // Vega must finish one run before the next begins.
  let queue = Promise.resolve();
  const inTurn = (step) => (queue = queue.then(step).catch(console.error));

  const watcher = new ResizeObserver(() => {
    if (!chart.clientWidth || chart.clientWidth === width) return;
    width = chart.clientWidth;
    inTurn(() => view.width(width).runAsync());
  });
  watcher.observe(chart);

  function describe(state) {
    figure.classList.toggle("hep-impossible", !state.data);
    if (detail) detail.innerHTML = state.detail ?? "";
    if (!answer) return;
    if (answer.textContent && answer.textContent !== state.text) {
      chart.setAttribute("aria-label", state.text);
    }
    answer.textContent = state.text;
  }
  describe(first);

  let latest;
  return {
    show(state) {
      latest = state;
      inTurn(async () => {
        if (state !== latest) return;
        for (const [name, columns] of Object.entries(state.data ?? {})) {
          view.data(name, toRows(columns));
        }
        await view.runAsync();
        describe(state);
      });
    },
    close() {
      watcher.disconnect();
      view.finalize();
    },
  };
}

// Makes the search box and menus of a filterable table work.
function filter(figure) {
  const bar = figure.querySelector(".hep-filter");
  bar?.addEventListener("input", () => {
    const words = bar.querySelector("input").value.toLowerCase().split(/\s+/);
    const menus = [...bar.querySelectorAll("select")].filter((menu) => menu.value);
    const rows = [...figure.querySelectorAll("tbody tr")];
    for (const row of rows) {
      const text = row.textContent.toLowerCase();
      row.hidden = !(
        words.every((word) => text.includes(word)) &&
        menus.every((menu) => row.cells[menu.dataset.column].textContent === menu.value)
      );
    }
    const shown = rows.filter((row) => !row.hidden).length;
    bar.querySelector("[role=status]").textContent = `${shown} of ${rows.length} rows`;
  });
}
