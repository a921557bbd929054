// The Streamlit side of chart.js and player.js. A chart stays mounted, so updates keep its zoom.

function loadPlotly(path) {
  window.rcsvizPlotly ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: new URL(path, location.href), onload: resolve });
    script.onerror = (event) => {
      window.rcsvizPlotly = null;
      reject(event);
    };
    document.head.appendChild(script);
  });
  return window.rcsvizPlotly;
}

function showChart(root, data, theme, report) {
  const figure = themed(data.json, theme);
  Object.assign(figure.layout, { uirevision: data.revision, clickanywhere: data.anywhere });
  root.dataset.chart = data.name;
  return draw(root, figure).then(() => {
    root.observer ??= followWidth(root);
    root.removeAllListeners("plotly_click");
    if (!data.clickable) return;
    root.on("plotly_click", (event) =>
      report("clicked", { key: event.points?.[0]?.customdata?.[0] ?? "", x: event.xvals?.[0], y: event.yvals?.[0] }),
    );
  });
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".rcs-root");
  if (data.height && !root.style.height) root.style.height = `${Math.round(data.height * magnification())}px`;
  root.setAttribute("aria-label", data.about);
  root.wanted = data;
  root.drawing = (root.drawing ?? loadPlotly(data.plotly)).catch(() => loadPlotly(data.plotly)).then(() => {
    if (root.wanted !== data || !root.isConnected) return; // a newer figure is already waiting
    const style = getComputedStyle(root);
    const theme = { ink: style.getPropertyValue("--st-text-color").trim(), paper: style.getPropertyValue("--st-background-color").trim() };
    const state = [theme.ink, data.revision, data.anywhere, data.json].join();
    if (root.state === state) return;
    root.state = state;
    if (!data.player) return showChart(root, data, theme, setTriggerValue);
    const at = root.revision === data.revision ? root.player.at : 0;
    root.player?.close();
    root.player = mountPlayer(root, data.json, theme, at);
    root.revision = data.revision;
  });
  return () => {
    root.wanted = null;
    root.observer?.disconnect();
    root.player?.close();
    root.drawing = root.drawing.then(() => {
      if (root.data && !root.wanted) Plotly.purge(root);
      root.state = root.observer = null;
    });
  };
}
