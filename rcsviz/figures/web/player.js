// Replays a recorded run in the browser, so that a step needs no server. Needs chart.js.

function mountPlayer(root, json, theme, first = 0) {
  const { panels, steps } = themed(json, theme);
  root.innerHTML = `
    <div class="rcs-player" tabindex="0">
      <p class="rcs-story" aria-live="polite"></p>
      <div class="rcs-panels"></div>
      <div class="rcs-controls">
        <button data-do="back" title="Left arrow">‹ Back</button>
        <button data-do="play" class="rcs-play">Play</button>
        <button data-do="forward" title="Right arrow">Forward ›</button>
        <button data-do="phase">Next phase »</button>
        <input type="range" min="0" max="${steps.length - 1}" value="0" aria-label="Step">
        <span class="rcs-where"></span>
      </div>
      <div class="rcs-formulas"></div>
    </div>`;
  const find = (selector) => root.querySelector(selector);
  const charts = panels.map((panel) => {
    const chart = find(".rcs-panels").appendChild(document.createElement("div"));
    chart.dataset.chart = panel.name;
    return chart;
  });
  const observers = charts.map(followWidth);
  const player = { at: 0, timer: null };

  function show(at) {
    player.at = Math.max(0, Math.min(steps.length - 1, at));
    const step = steps[player.at];
    find("input").value = player.at;
    find(".rcs-story").innerHTML = step.story; // names in these are escaped when the run is recorded
    find(".rcs-formulas").innerHTML = step.formulas;
    find(".rcs-where").textContent = step.where;
    panels.forEach((panel, k) =>
      draw(charts[k], { data: structuredClone([...panel.data, ...step.data[k]]), layout: structuredClone(panel.layout) }),
    );
    if (player.at === steps.length - 1) pause();
  }

  function pause() {
    clearInterval(player.timer);
    player.timer = null;
    find(".rcs-play").textContent = "Play";
  }

  const actions = {
    back: () => show(player.at - 1),
    forward: () => show(player.at + 1),
    phase: () => {
      const next = steps.findIndex((step) => step.phase > steps[player.at].phase);
      show(next < 0 ? steps.length - 1 : next);
    },
    play: () => {
      if (player.timer) return pause();
      if (player.at === steps.length - 1) show(0);
      player.timer = setInterval(actions.forward, 600);
      find(".rcs-play").textContent = "Pause";
    },
  };
  root.querySelectorAll(".rcs-controls button").forEach((button) => (button.onclick = actions[button.dataset.do]));
  find("input").oninput = (event) => show(Number(event.target.value));
  find(".rcs-player").onkeydown = (event) => {
    const action = { ArrowLeft: actions.back, ArrowRight: actions.forward }[event.key];
    if (action && event.target.tagName !== "INPUT") action();
  };
  player.close = () => {
    pause();
    observers.forEach((observer) => observer.disconnect());
    charts.forEach((chart) => Plotly.purge(chart));
  };
  show(first);
  return player;
}
