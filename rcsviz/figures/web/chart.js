// Draws figures in the page's own colours, with a toolbar that saves SVG and PNG.

function themed(json, theme) {
  return JSON.parse(json.replaceAll('"#1d2433"', JSON.stringify(theme.ink)).replaceAll('"#fffffe"', JSON.stringify(theme.paper)));
}

function saveAs(format) {
  return {
    name: format,
    title: `Download as ${format.toUpperCase()}`,
    icon: format === "png" ? Plotly.Icons.camera : Plotly.Icons.disk,
    click: (chart) =>
      Plotly.downloadImage(chart, {
        format,
        filename: chart.dataset.chart || "rcsviz",
        width: chart.clientWidth,
        height: chart.clientHeight,
        scale: format === "png" ? 2 : 1,
      }),
  };
}

let toolbar; // Plotly redraws from scratch if it is handed new buttons

function draw(chart, figure) {
  toolbar ??= [[saveAs("svg"), saveAs("png")], ["zoom2d", "pan2d", "resetScale2d"]];
  return Plotly.react(chart, figure.data, figure.layout, { displaylogo: false, showTips: false, modeBarButtons: toolbar });
}

function followWidth(chart) {
  let width = chart.clientWidth;
  const observer = new ResizeObserver(() => {
    if (chart.clientWidth && chart.clientWidth !== width && chart.data) Plotly.relayout(chart, { autosize: true, width: null });
    width = chart.clientWidth;
  });
  observer.observe(chart);
  return observer;
}

function pageTheme() {
  const style = getComputedStyle(document.body);
  return { ink: style.color, paper: style.backgroundColor };
}
