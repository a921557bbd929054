// The Streamlit side of chart.js and player.js. A chart stays mounted, so updates keep its zoom.

// Streamlit serves plotly.js without cache headers, so the browser's own store keeps it from visit to visit.
async function plotlySource(path) {
  const settled = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));
  const opening = Object.assign(indexedDB.open("rcsviz"), { onupgradeneeded: () => opening.result.createObjectStore("files") });
  const database = await settled(opening);
  const files = () => database.transaction("files", "readwrite").objectStore("files");
  let kept = await settled(files().get("plotly"));
  if (kept?.path !== path) {
    const response = await fetch(new URL(path, location.href));
    if (!response.ok) throw new Error(response.statusText);
    kept = { path, file: new Blob([await response.blob()], { type: "text/javascript" }) };
    files().put(kept, "plotly");
  }
  return URL.createObjectURL(kept.file);
}

function loadPlotly(path) {
  const run = (src) =>
    new Promise((onload, onerror) => document.head.appendChild(Object.assign(document.createElement("script"), { src, onload, onerror })));
  window.rcsvizPlotly ??= plotlySource(path)
    .then(run)
    .catch(() => run(new URL(path, location.href)))
    .catch((event) => {
      window.rcsvizPlotly = null;
      throw event;
    });
  return window.rcsvizPlotly;
}

function showChart(root, data, theme, report) {
  const figure = themed(data.json, theme);
  Object.assign(figure.layout, { uirevision: data.revision, clickanywhere: data.anywhere });
  root.dataset.chart = data.name;
  return draw(root, figure, theme, data.revision).then(() => {
    root.observer ??= followWidth(root);
    root.removeAllListeners("plotly_click");
    if (!data.clickable) return;
    root.on("plotly_click", (event) =>
      report("clicked", { key: event.points?.[0]?.customdata?.[0] ?? "", x: event.xvals?.[0], y: event.yvals?.[0] }),
    );
  });
}

// A redraw in the middle of a drag would cancel it, so a live chart waits until just after.
function holdWhileDragged(root) {
  root.onpointerdown = () => {
    root.held = new Promise((release) => {
      for (const end of ["pointerup", "pointercancel", "blur"]) addEventListener(end, () => setTimeout(release, 50), { once: true });
    });
  };
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".rcs-root");
  if (data.height && !root.style.height) root.style.height = `${Math.round(data.height * magnification())}px`;
  root.setAttribute("aria-label", data.about);
  root.wanted = data;
  holdWhileDragged(root);
  root.drawing = (root.drawing ?? loadPlotly(data.plotly)).catch(() => loadPlotly(data.plotly)).then(async () => {
    await root.held;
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
    root.closeTimeline?.();
    root.drawing = root.drawing.then(() => {
      if (root.data && !root.wanted) Plotly.purge(root);
      root.state = root.observer = null;
    });
  };
}
