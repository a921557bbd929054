// The part of plotly.js's public interface that the scripts use. The type check refuses any other.

type Span = [from: number, to: number];
type Trace = Record<string, unknown>;

interface Axis {
  autorangeoptions?: { clipmin?: number; clipmax?: number };
  domain: Span;
  range: Span;
  fixedrange?: boolean;
  matches?: string;
  showgrid?: boolean;
  ticktext?: string[];
  tickvals?: number[];
}

interface Layout {
  [axis: `${"x" | "y"}axis${string}`]: Axis;
  annotations: { name?: string; [attribute: string]: unknown }[];
  clickanywhere?: boolean;
  height: number;
  images?: object[];
  legend: { y: number };
  margin: { t: number };
  shapes: { x0: number }[];
  uirevision?: string;
}

interface Figure {
  data: Trace[];
  layout: Layout;
}

interface PlotlyEvents {
  plotly_click: { points?: { customdata?: string[] }[]; xvals?: number[]; yvals?: number[] };
  plotly_hover: { points?: { customdata?: string[] }[] };
  plotly_unhover: unknown;
  plotly_relayout: Record<string, unknown>;
}

/** An element that Plotly has drawn in. Its layout follows the visitor's zoom. */
interface Chart extends HTMLElement, Figure {
  on<Name extends keyof PlotlyEvents>(name: Name, handler: (event: PlotlyEvents[Name]) => void): void;
}

declare const Plotly: {
  Icons: { camera: object; disk: object };
  Plots: { resize(chart: Chart): void };
  downloadImage(chart: Chart, options: object): Promise<string>;
  purge(chart: Chart): void;
  react(chart: Chart, data: Trace[], layout: Layout, config: object): Promise<Chart>;
};
