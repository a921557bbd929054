// The cursor of a colouring: it runs along the intervals, and lights one colour class at a time in the graph.

import { cursor } from "../base/cursor.js";
import { cleared, element, place } from "../base/elements.js";
import { lengthOf, shareOf } from "../base/numbers.js";
import { panelArea } from "../base/plot_area.js";

/** @import { Timeline } from "../base/timeline.js" */

/**
 * Vertices go by their place in `names`. The radius of one is in the units of x and y.
 * @typedef {object} Colouring
 * @property {string[]} names
 * @property {number[]} x
 * @property {number[]} y
 * @property {number} radius
 * @property {{ letter: string, members: number[] }[]} classes
 * @property {{ start: number, end: number, colourClass: number }[]} stretches
 */

/** @param {Timeline<Colouring>} timeline */
export function classCursor(timeline) {
  const { names, classes, stretches } = timeline.subject;
  const veil = element("canvas", { class: "rcs-veil" });
  timeline.overlay.append(veil);
  return cursor(timeline, {
    begin: 0,
    hint: "Drag or play the cursor to light one colour class at a time.",
    beat: 700,
    next: (time) => stretches.find(({ start }) => start > time)?.start ?? Infinity,
    visit(time) {
      const stretch = stretches.find(({ start, end }) => time !== null && start <= time && time < end);
      veil.hidden = !stretch;
      if (!stretch) return null;
      const { letter, members } = classes[stretch.colourClass];
      veilAllBut(members, veil, timeline);
      return {
        label: letter,
        listings: [{ title: `Class ${letter}`, entries: members, describe: (vertex) => [names[vertex]] }],
      };
    },
  });
}

/**
 * Covers the graph, with a ringed hole for each of these vertices.
 * @param {number[]} vertices
 * @param {HTMLCanvasElement} veil
 * @param {Timeline<Colouring>} timeline
 */
function veilAllBut(vertices, veil, { chart, subject, theme }) {
  const { xaxis, yaxis } = chart.layout;
  const graph = panelArea(chart, "");
  const width = graph.left + graph.width + 8;
  const height = chart.clientHeight;
  const pen = cleared(veil, width * devicePixelRatio, height * devicePixelRatio);
  place(veil, { width, height });
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.fillStyle = theme.paper;
  pen.globalAlpha = 0.72;
  pen.fillRect(0, graph.top, width, height);

  const radius = Math.max(5, (subject.radius / lengthOf(xaxis.range)) * graph.width) + 2;
  pen.beginPath();
  for (const vertex of vertices) {
    const x = graph.left + shareOf(xaxis.range, subject.x[vertex]) * graph.width;
    const y = graph.top + (1 - shareOf(yaxis.range, subject.y[vertex])) * graph.height;
    pen.moveTo(x + radius, y);
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }
  pen.globalAlpha = 1;
  pen.globalCompositeOperation = "destination-out";
  pen.fill();
  pen.globalCompositeOperation = "source-over";
  pen.strokeStyle = theme.ink;
  pen.lineWidth = 2.5;
  pen.stroke();
}
