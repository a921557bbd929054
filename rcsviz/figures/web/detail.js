// Draws only what can be seen of a layer of boxes: as bars where they are few, and otherwise as one image.

const MOST_BARS = 500;
const plainText = (name) => name.replace(/[&<>$%]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const shortNumber = (value) => Number(value.toPrecision(6)).toLocaleString("en", { maximumSignificantDigits: 6 });

function inView(layer, [from, to], levels) {
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const seen = [];
  for (let k = 0; k < layer.left.length; k++) {
    if (layer.right[k] > from && layer.left[k] < to && layer.top[k] > low && layer.bottom[k] < high) seen.push(k);
  }
  return seen;
}

function asBars(layer, seen, script, theme, isLabelled) {
  const name = (k) => script.names[layer.task[k]] ?? "";
  const about = (k) => (name(k) ? `<b>${plainText(name(k))}</b>` : `${shortNumber(layer.top[k])} in use`);
  return {
    type: "bar",
    orientation: "h",
    name: layer.name,
    xaxis: `x${layer.panel}`,
    yaxis: `y${layer.panel}`,
    base: seen.map((k) => layer.left[k]),
    x: seen.map((k) => layer.right[k] - layer.left[k]),
    y: seen.map((k) => (layer.bottom[k] + layer.top[k]) / 2),
    width: seen.map((k) => layer.top[k] - layer.bottom[k]),
    marker: {
      color: seen.map((k) => script.palette[layer.shade[k] % script.palette.length] + (layer.dimmed[k] ? "2e" : "")),
      line: { color: theme.paper, width: layer.name === "joins" || layer.task[seen[0]] < 0 ? 0 : 0.8 },
    },
    text: isLabelled && seen.length < 250 ? seen.map((k) => plainText(name(k).slice(0, 20))) : undefined,
    textposition: "inside",
    insidetextanchor: "middle",
    textangle: 0,
    textfont: { color: "#14171f", size: 13 },
    customdata: seen.map((k) => [name(k), `${about(k)}<br>${shortNumber(layer.left[k])} to ${shortNumber(layer.right[k])}`]),
    hovertemplate: "%{customdata[1]}<extra></extra>",
  };
}

function asImage(layer, seen, script, [from, to], [bottom, top], [width, height]) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const pen = canvas.getContext("2d");
  const [across, down] = [width / (to - from), height / (bottom - top)];
  const isTotal = layer.task[seen[0]] < 0;
  const isMarked = seen.some((k) => layer.dimmed[k]);
  for (const dimmed of [1, 0]) {
    pen.globalAlpha = dimmed ? 0.18 : 1;
    const least = isMarked && !dimmed ? 3 : isTotal ? 1 : 0.6; // the task that is followed must not vanish
    for (const k of seen.filter((own) => layer.dimmed[own] === dimmed)) {
      const [y0, y1] = [(layer.bottom[k] - top) * down, (layer.top[k] - top) * down];
      pen.fillStyle = script.palette[layer.shade[k] % script.palette.length];
      const x = (Math.max(layer.left[k], from) - from) * across;
      const length = (Math.min(layer.right[k], to) - from) * across - x;
      pen.fillRect(isTotal ? Math.floor(x) : x, Math.min(y0, y1), Math.max(length, least) + isTotal, Math.max(Math.abs(y1 - y0), least));
    }
  }
  const [xref, yref] = [`x${layer.panel} domain`, `y${layer.panel} domain`];
  return { source: canvas.toDataURL(), name: layer.name, xref, yref, x: 0, y: 1, sizex: 1, sizey: 1, sizing: "stretch" };
}

function detailOf(chart, script, layout, range, theme) {
  const [traces, images] = [[], []];
  for (const layer of script.layers) {
    const axis = layout[`yaxis${layer.panel}`];
    const seen = inView(layer, range, axis.range);
    const size = [chart.clientWidth, layout.height * (axis.domain[1] - axis.domain[0])].map((own) => Math.ceil(own * devicePixelRatio));
    const isLabelled = layer.name === "profile" || (layer.name === "gantt" && !(script.rows && layer.panel === ""));
    if (seen.length > MOST_BARS) images.push(asImage(layer, seen, script, range, axis.range, size));
    else traces.push(asBars(layer, seen, script, theme, isLabelled));
  }
  // A panel without a trace would not be drawn.
  const anchors = script.layers.map(({ panel }) => ({ type: "scatter", x: [], y: [], xaxis: `x${panel}`, yaxis: `y${panel}` }));
  return { traces: [...traces, ...anchors], images };
}
