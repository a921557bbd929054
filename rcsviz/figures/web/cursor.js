// What the cursor says about a moment: of a schedule, or of a colouring. Needs detail.js.

const MOST_LISTED = 40;

function momentOf(script, time) {
  const { task, start, end, width } = script.pieces;
  const running = new Map();
  const next = script.names.map(() => Infinity);
  task.forEach((own, k) => {
    if (start[k] <= time && time < end[k]) running.set(own, width?.[k] ?? 1);
    else if (start[k] > time) next[own] = Math.min(next[own], start[k]);
  });
  const held = (supply, own, lanes) => (supply.demands ? (supply.demands[own] ?? 0) : lanes);
  const free = script.supplies.map((supply) => {
    const left = [...running].reduce((rest, [own, lanes]) => rest - held(supply, own, lanes), supply.capacity);
    return Math.abs(left) < 1e-9 * supply.capacity ? 0 : left;
  });
  const amount = (value, supply) => `${shortNumber(value)} ${supply.unit}`.trim();

  function reason(own) {
    if (script.releases?.[own] > time) return `is released at ${shortNumber(script.releases[own])}`;
    const open = (script.predecessors?.[own] ?? []).filter((other) => script.ends[other] > time);
    if (open.length) return `waits for ${open.slice(0, 3).map((other) => script.names[other]).join(" and ")}`;
    const lacking = script.supplies.flatMap((supply, k) => {
      const needed = held(supply, own, script.narrowest[own]);
      return needed && needed - free[k] > 1e-9 * supply.capacity ? [`${amount(needed - free[k], supply)} ${supply.name}`] : [];
    });
    return lacking.length ? `lacks ${lacking.slice(0, 3).join(" and ")}` : "would fit";
  }

  const waiting = [...script.names.keys()].filter((own) => next[own] < Infinity && !running.has(own)).sort((a, b) => next[a] - next[b]);
  const tightest = [...script.supplies.keys()].sort((a, b) => free[a] / script.supplies[a].capacity - free[b] / script.supplies[b].capacity);
  return [
    ["Running", [...running.keys()], (own) => [script.names[own], ""]],
    ["Room left", tightest, (k) => [script.supplies[k].name, `${amount(free[k], script.supplies[k])} of ${shortNumber(script.supplies[k].capacity)}`]],
    ["Waiting", waiting, (own) => [script.names[own], reason(own)]],
  ].filter(([title]) => title !== "Room left" || tightest.length);
}

function classAt(script, time) {
  const stretch = script.stretches.find(([start, end]) => start <= time && time < end);
  return stretch && script.classes[stretch[2]];
}

// Names go in as text, never as markup.
function tell(box, lines) {
  const element = (tag, ...content) => {
    const own = document.createElement(tag);
    own.append(...content);
    return own;
  };
  box.replaceChildren(
    ...lines.map(([title, entries, words]) => {
      const listed = entries.slice(0, MOST_LISTED).map(words).map(([name, more]) => element("span", element("b", name), more && ` ${more}`));
      const rest = entries.length > MOST_LISTED ? `and ${(entries.length - MOST_LISTED).toLocaleString("en")} more` : entries.length ? "" : "nothing";
      const line = element("div", element("i", title), element("p", ...listed, rest));
      line.dataset.about = title;
      return line;
    }),
  );
}

// Veils the graph but for one independent set, and rings its vertices.
function lightClass(chart, veil, script, own, theme) {
  const { xaxis, yaxis } = chart._fullLayout;
  const [width, height] = [xaxis._offset + xaxis._length + 8, chart.clientHeight];
  Object.assign(veil, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  Object.assign(veil.style, { width: `${width}px`, height: `${height}px` });
  if (!own) return;
  const pen = veil.getContext("2d");
  const radius = Math.max(5, Math.abs(xaxis.l2p(script.radius) - xaxis.l2p(0))) + 2;
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { fillStyle: theme.paper, globalAlpha: 0.72 }).fillRect(0, yaxis._offset, width, height);
  pen.beginPath();
  for (const vertex of own.members) {
    const [x, y] = [xaxis._offset + xaxis.l2p(script.x[vertex]), yaxis._offset + yaxis.l2p(script.y[vertex])];
    pen.moveTo(x + radius, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }
  Object.assign(pen, { globalAlpha: 1, globalCompositeOperation: "destination-out" }).fill();
  Object.assign(pen, { globalCompositeOperation: "source-over", strokeStyle: theme.ink, lineWidth: 2.5 }).stroke();
}
