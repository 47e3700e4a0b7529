// Draws each figure from the JSON inside it.
(() => {
  const style = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
  Chart.defaults.color = style("--faint");
  Chart.defaults.borderColor = style("--rule");
  // Okabe and Ito's colours, which stay apart for colour-blind readers.
  const colours = [style("--link"), style("--text"), "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
  const shapes = ["circle", "triangle", "rect", "rectRot", "cross"];

  function band(series) {
    const grey = "#7a8494";
    const edge = (sign) => ({
      type: "line",
      label: series.name,
      data: series.x.map((x, i) => ({ x, y: sign * series.y[i] })),
      pointRadius: 0,
      borderColor: grey,
      backgroundColor: grey + "33",
      borderWidth: 1,
      order: 9,
    });
    return [{ ...edge(1), fill: "+1" }, { ...edge(-1), guide: true }];
  }

  function radius(series) {
    if (!series.mark.endsWith("points")) return 0;
    const most = series.counts ? series.counts.reduce((a, b) => Math.max(a, b), 1) : 1;
    return most > 1 ? series.counts.map((count) => 1 + 4 * Math.sqrt(count / most)) : 2.5;
  }

  function dataset(series, index) {
    if (series.mark === "band") return band(series);
    const guide = series.mark === "guide";
    const bars = series.mark === "bars";
    const colour = guide ? "#7a8494" : colours[index % colours.length];
    const marks = {
      type: bars ? "bar" : "scatter",
      label: series.name,
      guide,
      data: series.x.map((x, i) => ({ x, y: series.y[i] })),
      showLine: series.mark !== "points",
      pointRadius: radius(series),
      pointStyle: shapes[index % shapes.length],
      borderColor: colour,
      backgroundColor: colour + "77",
      borderWidth: bars || series.mark === "points" ? 0 : guide ? 1 : 1.6,
      borderDash: guide || index >= colours.length ? [5, 4] : [],
      barPercentage: 0.94,
      categoryPercentage: 1,
      order: -index,
    };
    return series.low ? withIntervals(marks, series) : marks;
  }

  // A point without a height breaks the line between two intervals.
  function withIntervals(points, series) {
    const data = series.x.flatMap((x, i) => [{ x, y: series.low[i] }, { x, y: series.high[i] }, { x, y: null }]);
    const lines = { ...points, data, guide: true, showLine: true, pointRadius: 0, borderWidth: 2 };
    return [{ ...points, pointRadius: 4, backgroundColor: points.borderColor }, lines];
  }

  function draw(figure) {
    const chart = JSON.parse(figure.querySelector("script").textContent);
    const x = { type: "linear", title: { display: chart.across !== "", text: chart.across }, grid: { offset: false } };
    x.offset = chart.series.length === 1;
    if (chart.logarithmic) x.type = "logarithmic";
    if (chart.categories) {
      Object.assign(x, { min: -0.5, max: chart.categories.length - 0.5 });
      x.afterBuildTicks = (axis) => { axis.ticks = chart.categories.map((name, value) => ({ value })); };
      x.ticks = { autoSkip: false, callback: (value) => chart.categories[value] };
    }
    const y = { beginAtZero: true, title: { display: true, text: chart.up } };
    const datasets = chart.series.flatMap(dataset);
    const labels = {
      boxWidth: 12,
      font: { size: 11 },
      filter: (item) => !datasets[item.datasetIndex].guide,
      sort: (a, b) => a.datasetIndex - b.datasetIndex,
    };
    const legend = { display: datasets.filter((each) => !each.guide).length > 1, position: "bottom", labels };
    const options = { animation: false, maintainAspectRatio: false, scales: { x, y }, plugins: { legend } };
    new Chart(figure.querySelector("canvas"), { type: "scatter", data: { datasets }, options });
  }

  // A folded chart has no size to be drawn at until it is opened.
  for (const figure of document.querySelectorAll(".charts figure")) {
    const fold = figure.closest("details");
    if (fold) fold.addEventListener("toggle", () => draw(figure), { once: true });
    else draw(figure);
  }
})();
