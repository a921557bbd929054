// What message.py sends to the player.

interface PlayerTask {
  name: string;
  colour: string;
  /** What it takes of each supply, as text. */
  needs: string;
}

interface PlayerGraph {
  /** In a square of side 1, by the vertices' numbers. */
  points: [x: number, y: number][];
  edges: [first: number, second: number][];
  radius: number;
}

type PlayerPanel = "curves" | "coverage" | "prices" | "choice" | "outline";

/** What stays the same during a run. */
interface PlayerStage {
  panels: PlayerPanel[];
  /** Titles of the panels and columns, each with a line that explains it. */
  headings: Record<string, [title: string, explanation: string]>;
  supplies: { name: string; capacity: number; unit: string }[];
  graph: PlayerGraph | null;
  /** Whether each task has a row of its own. Otherwise there is a distribution, and rows for the dearest few. */
  inRows: boolean;
  rows: number;
  /** One for each task, or none if they are too many. */
  outlineRows: number;
  longestName: number;
}

interface PlayerRow {
  task: number;
  coverage?: number;
  price?: number;
  pay?: number;
  chosen?: boolean;
}

interface PlayerTank {
  load: number;
  parts: [task: number, amount: number][];
}

interface PlayerSlice {
  start: number;
  length: number;
  size: number;
  tasks: number[];
  chosen: boolean;
}

interface PlayerFrame {
  iteration: number;
  label: string;
  sentence: string;
  formulas: string[];
  isAnswer: boolean;
  /** The range in which the bounds can be told apart so far. */
  bounds: Span | null;
  level: number | null;
  t: number | null;
  rows: PlayerRow[];
  spread: number[];
  /** Of every vertex, where the graph is drawn. */
  prices: Record<number, number>;
  chosen: number[];
  tanks: PlayerTank[];
  choiceLabel: string;
  /** Each is a start, a length, a place in the message's configurations, and whether it is the choice. */
  slices: [number, number, number, 0 | 1][];
  /** Only at the answer. */
  ledger: { kind: "raw" | "answer" | "bound"; words: string; value: number }[];
  outlineEnd: number;
  outlineLabel: string;
}

interface PlayerMessage {
  run: string;
  /** Only in a message that starts with the first frame. */
  stage?: PlayerStage;
  /** The place of the first of `frames` among all. */
  first: number;
  frames: PlayerFrame[];
  tasks: Record<number, PlayerTask>;
  configurations: [size: number, tasks: number[]][];
  curves: Figure | null;
  /** While the solver is at work: how long it has been, and a line about it. */
  live: { seconds: number; status: string } | null;
  /** Said beside the controls once the run is over. */
  replayNote: string;
  /** What the player does when it first meets this run: play it, or stand at its end or at an iteration. */
  opening: "play" | "end" | number;
}
