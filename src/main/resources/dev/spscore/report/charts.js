// Draws each figure from the JSON inside it.
(() => {
  // Okabe and Ito's colours, which stay apart for colour-blind readers.
  const colours = ["#0072b2", "#1c2430", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
  const shapes = ["circle", "triangle", "rect", "rectRot", "cross"];

  function dataset(series, index) {
    const guide = series.mark === "guide";
    const bars = series.mark === "bars";
    const colour = guide ? "#7a8494" : colours[index % colours.length];
    return {
      type: bars ? "bar" : "scatter",
      label: series.name,
      guide,
      data: series.x.map((x, i) => ({ x, y: series.y[i] })),
      showLine: series.mark !== "points",
      pointRadius: series.mark.endsWith("points") ? 2.5 : 0,
      pointStyle: shapes[index % shapes.length],
      borderColor: colour,
      backgroundColor: colour + "77",
      borderWidth: bars || series.mark === "points" ? 0 : guide ? 1 : 1.6,
      borderDash: guide || index >= colours.length ? [5, 4] : [],
      barPercentage: 0.94,
      categoryPercentage: 1,
      order: -index,
    };
  }

  for (const figure of document.querySelectorAll("figure")) {
    const chart = JSON.parse(figure.querySelector("script").textContent);
    const x = { type: "linear", title: { display: chart.across !== "", text: chart.across }, grid: { offset: false } };
    x.offset = chart.series.length === 1;
    if (chart.categories) {
      Object.assign(x, { min: -0.5, max: chart.categories.length - 0.5 });
      x.afterBuildTicks = (axis) => { axis.ticks = chart.categories.map((name, value) => ({ value })); };
      x.ticks = { autoSkip: false, callback: (value) => chart.categories[value] };
    }
    const y = { beginAtZero: true, title: { display: true, text: chart.up } };
    const datasets = chart.series.map(dataset);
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
})();
