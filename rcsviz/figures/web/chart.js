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

// Figures are laid out for a screen 720 pixels high. On a larger one, they and their lettering grow.
function magnification() {
  return Math.max(1, Math.min(innerHeight / 760, innerWidth / 1280, 1.45));
}

function magnified(figure) {
  const factor = magnification();
  const grow = (node) => {
    for (const [key, value] of Object.entries(node)) {
      if (/font$/.test(key) && typeof value?.size === "number") value.size *= Math.sqrt(factor);
      else if (value && typeof value === "object" && !["x", "y", "customdata", "text"].includes(key)) grow(value);
    }
  };
  if (factor > 1) grow(figure);
  figure.layout.height = Math.round(figure.layout.height * factor);
  figure.layout.margin.t *= Math.sqrt(factor);
  return figure;
}

// On a phone, panels that stand side by side go one above the other, unless they share their rows.
function stacked(layout) {
  const panels = Object.keys(layout).filter((key) => key.startsWith("xaxis")).map((key) => [layout[key], layout[`y${key.slice(1)}`]]);
  if (!panels.some(([x]) => x.domain[0] > 0) || panels.some(([, y]) => y.matches)) return;
  panels.forEach(([x, y], k) => {
    x.domain = [0, 1];
    y.domain = [1 - (k + (k < panels.length - 1 ? 0.8 : 1)) / panels.length, 1 - k / panels.length];
  });
  layout.height = (panels.length > 2 ? 240 : 400) * panels.length;
  if (layout.legend.y < 0) layout.legend.y = -0.08;
}

function fitted(chart, figure) {
  magnified({ data: figure.data, layout: figure.layout });
  if (innerWidth < 600) stacked(figure.layout);
  chart.style.height = `${figure.layout.height}px`;
  return figure;
}

function plot(chart, data, layout) {
  toolbar ??= [[saveAs("svg"), saveAs("png")], ["zoom2d", "pan2d", "resetScale2d"]];
  return Plotly.react(chart, data, layout, { displaylogo: false, showTips: false, modeBarButtons: toolbar });
}

function draw(chart, figure, theme, revision) {
  if (figure.script) return drawTimeline(chart, figure, theme, revision);
  fitted(chart, figure);
  return plot(chart, figure.data, figure.layout);
}

function followWidth(chart) {
  let width = chart.clientWidth;
  const observer = new ResizeObserver(() => {
    if (chart.clientWidth && chart.clientWidth !== width && chart.data) Plotly.Plots.resize(chart);
    width = chart.clientWidth;
  });
  observer.observe(chart);
  return observer;
}

function pageTheme() {
  const style = getComputedStyle(document.body);
  return { ink: style.color, paper: style.backgroundColor };
}
