// A chart with a time cursor, an overview strip and rows that scroll. Needs chart.js, detail.js and cursor.js.

const PLAY_SECONDS = 14;

function timelineParts(chart) {
  const tools = Object.assign(document.createElement("div"), { className: "rcs-tools" });
  tools.innerHTML = `
    <canvas class="rcs-overview" title="The whole schedule. Drag to zoom or to move; double-click for all."></canvas>
    <div class="rcs-slider"><button aria-label="Play or pause">▶</button><input type="range" min="0" max="1000" step="any" value="0" aria-label="Time cursor"></div>
    <div class="rcs-key"></div><div class="rcs-moment" aria-live="off"></div>`;
  const overlay = Object.assign(document.createElement("div"), { className: "rcs-overlay" });
  overlay.innerHTML = `<canvas></canvas><div class="rcs-cursor"><span></span></div><div class="rcs-scroll" tabindex="0" aria-label="Rows"><div></div></div>`;
  chart.after(tools);
  const [find, over] = [tools, overlay].map((parent) => (selector) => parent.querySelector(selector));
  return {
    tools, overlay,
    overview: find("canvas"), slider: find("input"), play: find("button"), key: find(".rcs-key"), moment: find(".rcs-moment"),
    veil: over("canvas"), line: over(".rcs-cursor"), scroll: over(".rcs-scroll"),
  };
}

// How many tasks run, over the whole time, with a frame around the part that is shown.
function drawOverview(canvas, { start, end }, whole, range, theme) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight];
  const pen = Object.assign(canvas, { width, height }).getContext("2d");
  const place = (time) => Math.max(0, Math.min(width, Math.round(((time - whole[0]) / (whole[1] - whole[0])) * width)));
  const counts = new Array(width + 1).fill(0);
  start.forEach((own, k) => (counts[place(own)]++, counts[place(end[k])]--));
  for (let x = 1; x < width; x++) counts[x] += counts[x - 1];
  const most = Math.max(1, ...counts);
  pen.fillStyle = "#8590a277";
  counts.forEach((count, x) => pen.fillRect(x, height, 1, (-count / most) * (height - 3)));
  pen.strokeStyle = theme.ink;
  pen.strokeRect(place(range[0]) + 0.5, 0.5, Math.max(3, place(range[1]) - place(range[0]) - 1), height - 1);
}

// Tasks that take under a `share` of the whole time would be specks, so the axis goes to them.
function rangeAround({ names, pieces }, wanted, whole, share, margin) {
  const chosen = new Set(wanted);
  const own = [...pieces.task.keys()].filter((k) => chosen.has(names[pieces.task[k]]));
  const first = own.reduce((least, k) => Math.min(least, pieces.start[k]), Infinity);
  const length = own.reduce((most, k) => Math.max(most, pieces.end[k]), 0) - first;
  if (!own.length || length > share * (whole[1] - whole[0])) return whole;
  return [Math.max(-0.01 * length, first - margin * length), Math.min(whole[1], first + (1 + margin) * length)];
}

function followOverview(canvas, whole, view, show) {
  const timeAt = (event) => whole[0] + Math.max(0, Math.min(1, event.offsetX / canvas.clientWidth)) * (whole[1] - whole[0]);
  canvas.onpointerdown = (down) => {
    const [from, length] = [timeAt(down), view.range[1] - view.range[0]];
    canvas.setPointerCapture(down.pointerId);
    const pan = (event) => {
      const first = Math.max(whole[0], Math.min(timeAt(event) - length / 2, whole[1] - length));
      show([first, first + length]);
    };
    const brush = (event) => Math.abs(event.offsetX - down.offsetX) > 3 && show([Math.min(from, timeAt(event)), Math.max(from, timeAt(event))]);
    canvas.onpointermove = length < 0.99 * (whole[1] - whole[0]) ? pan : brush;
    canvas.onpointermove(down);
    canvas.onpointerup = () => (canvas.onpointermove = null);
  };
  canvas.ondblclick = () => show(whole);
}

async function drawTimeline(chart, figure, theme, revision) {
  const { script, data } = figure;
  const parts = (chart.parts ??= timelineParts(chart));
  const axes = Object.keys(figure.layout).filter((key) => key.startsWith("xaxis")).slice(script.classes ? 1 : 0);
  const axis = axes.at(-1);
  const whole = [...figure.layout[axis].range];
  if (chart.view?.revision !== revision) chart.view = { revision, range: whole, top: 0, time: null };
  const { view } = chart;
  const { rows } = script;
  const layout = Object.assign(fitted(chart, figure).layout, { uirevision: undefined });
  if (rows) rows.shown = Math.min(rows.names.length, Math.floor(rows.shown * Math.sqrt(magnification())));
  if (script.followed && script.followed !== view.followed) {
    if (rows) view.top = rows.names.indexOf(script.followed) - (rows.shown >> 1);
    Object.assign(view, { range: rangeAround(script, [script.followed], whole, 0.02, 10), isChosen: false });
  } else if (!script.followed && view.followed) view.range = whole;
  view.followed = script.followed;
  chart.closeTimeline?.();

  async function refresh() {
    const own = structuredClone(layout);
    if (view.levels && !script.classes) own.yaxis.range = view.levels;
    if (rows) {
      view.top = Math.max(0, Math.min(view.top, rows.names.length - rows.shown));
      const names = rows.names.slice(view.top, view.top + rows.shown);
      if (!view.isChosen) view.range = rangeAround(script, names, whole, 0.2, 0.15);
      Object.assign(own.yaxis, {
        range: [view.top + rows.shown - 0.5, view.top - 0.5],
        ticktext: names.map((name) => plainText(name.length > 24 ? `${name.slice(0, 15)}…${name.slice(-8)}` : name)),
        tickvals: names.map((_, k) => view.top + k),
        showgrid: true,
      });
      const text = `↕ rows ${view.top + 1} to ${view.top + rows.shown} of ${rows.names.length.toLocaleString("en")}`;
      const corner = { xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", yshift: -22 };
      own.annotations.push({ text, showarrow: false, font: { size: 12 }, ...corner });
    }
    for (const name of axes) own[name].range = [...view.range];
    const { traces, images } = detailOf(chart, script, own, view.range, theme);
    await plot(chart, [...traces, ...data], { ...own, images });
    chart.append(parts.overlay);
    arrange();
  }

  let busy = null;
  function refreshSoon() {
    if (busy) return void (busy.again = true);
    busy = { again: false };
    chart.refreshed = refresh().finally(() => {
      const { again } = busy;
      busy = null;
      if (again && chart.refreshSoon === refreshSoon) refreshSoon();
    });
  }
  chart.refreshSoon = refreshSoon;

  function arrange() {
    const { [axis]: time, yaxis, _size: size } = chart._fullLayout;
    const across = { marginLeft: `${time._offset}px`, width: `${time._length}px` };
    const isZoomed = view.range[1] - view.range[0] < 0.99 * (whole[1] - whole[0]);
    const hasOverview = script.pieces && (isZoomed || script.pieces.task.length > 150);
    Object.assign(parts.overview.style, across, { display: hasOverview ? "block" : "none" });
    if (hasOverview) drawOverview(parts.overview, script.pieces, whole, view.range, theme);
    Object.assign(parts.slider.style, { marginLeft: `${time._offset - 8}px`, width: `${time._length + 16}px` });
    parts.play.style.left = `${time._offset - 48}px`;
    Object.assign(parts.line.style, { top: `${size.t}px`, height: `${size.h}px` });
    Object.assign(parts.scroll.style, { display: rows ? "block" : "none", top: `${yaxis._offset}px`, height: `${yaxis._length}px` });
    if (rows) {
      const pitch = yaxis._length / rows.shown;
      parts.scroll.firstChild.style.height = `${pitch * rows.names.length}px`;
      if (Math.round(parts.scroll.scrollTop / pitch) !== view.top) parts.scroll.scrollTop = view.top * pitch;
      parts.scroll.onscroll = () => {
        const top = Math.round(parts.scroll.scrollTop / pitch);
        if (top !== view.top) (view.top = top), refreshSoon();
      };
    }
    moveCursor(view.time);
  }

  function moveCursor(time) {
    const own = chart._fullLayout[axis];
    const share = (time - view.range[0]) / (view.range[1] - view.range[0]);
    view.time = time;
    parts.slider.value = time === null ? 0 : 1000 * share;
    parts.line.style.display = time !== null && share >= 0 && share <= 1 ? "block" : "none";
    parts.line.style.left = `${own._offset + share * own._length}px`;
    const lit = script.classes && time !== null ? classAt(script, time) : null;
    if (script.classes) lightClass(chart, parts.veil, script, lit, theme);
    if (time === null || (script.classes && !lit)) {
      parts.moment.textContent = script.classes ? "Drag or play the cursor to light one colour class at a time." : "Drag or play the cursor to see what runs, and why the others wait.";
      return;
    }
    parts.line.firstChild.textContent = lit ? lit.letter : `${shortNumber(Number(time.toPrecision(4)))} ${script.unit}`;
    tell(parts.moment, lit ? [[`Class ${lit.letter}`, lit.members, (vertex) => [script.names[vertex], ""]]] : momentOf(script, time));
  }

  let playing = null;
  function pause() {
    clearInterval(playing);
    [playing, parts.play.textContent] = [null, "▶"];
  }
  parts.play.onclick = () => {
    if (playing) return pause();
    const [first, last] = [Math.max(0, view.range[0]), view.range[1]];
    if (view.time === null || view.time < first || view.time > first + 0.98 * (last - first)) moveCursor(first);
    const following = () => (script.classes ? (script.stretches.find(([start]) => start > view.time)?.[0] ?? last) : view.time + (last - first) / PLAY_SECONDS / 20);
    playing = setInterval(() => (following() >= last ? pause() : moveCursor(following())), script.classes ? 700 : 50);
    parts.play.textContent = "❚❚";
  };
  parts.slider.oninput = () => {
    const time = view.range[0] + (parts.slider.value / 1000) * (view.range[1] - view.range[0]);
    pause();
    moveCursor(time < 0 ? null : time);
  };
  parts.key.replaceChildren(
    ...(script.key ?? []).map(([label, colour]) => {
      const entry = Object.assign(document.createElement("span"), { textContent: label });
      entry.style.borderColor = colour;
      return entry;
    }),
  );
  const show = (range) => (Object.assign(view, { range, isChosen: true }), refreshSoon());
  followOverview(parts.overview, whole, view, show);
  chart.onwheel = (event) => {
    const before = parts.scroll.scrollTop;
    parts.scroll.scrollTop += rows ? event.deltaY : 0;
    if (parts.scroll.scrollTop !== before) event.preventDefault();
  };
  function relaid(change) {
    const isZoom = Object.keys(change).some((key) => /axis\d*\.(auto)?range/.test(key));
    if (!isZoom) return arrange();
    const range = chart._fullLayout[axis].range;
    const isWhole = Object.keys(change).some((key) => key.endsWith("autorange")) || range[1] - range[0] > 0.999 * (whole[1] - whole[0]);
    view.levels = isWhole || rows ? null : [...chart._fullLayout.yaxis.range];
    if (script.classes) (view.range = [...range]), arrange();
    else show(isWhole ? whole : [...range]);
  }
  await refresh();
  chart.on("plotly_relayout", relaid);
  chart.closeTimeline = () => {
    pause();
    chart.removeListener?.("plotly_relayout", relaid);
  };
}
