// What setup.py and ui/board.py send to a board, and the drafts of formats/saved/draft.py. Tasks and vertices go by their numbers.

type Placed = { task: number; start: number; end: number; width: number; lanes: number[] };
type ScheduleDraft = { pieces: Placed[] };

type ColouringMode = "ordinary" | "folded" | "weighed";
type Colour = { weight: number; members: number[] };
type ColouringDraft = { mode: ColouringMode; fold: number; colours: Colour[] };

type BoardTask = {
  name: string;
  colour: string;
  /** By width. A milestone has none. */
  times: Record<number, number>;
  release: number;
  delivery: number;
  isWhole: boolean;
};

type BoardSupply = {
  name: string;
  unit: string;
  capacity: number;
  /** Per task. The machines have none: a piece takes as many as it is wide. */
  demands: number[] | null;
  /** The same in whole units, which may be too large for a number. */
  exact: { capacity: string; demands: string[] } | null;
};

type BoardLink = { first: number; second: number; lag: number };

type ScheduleSetup = {
  kind: "schedule";
  tasks: BoardTask[];
  supplies: BoardSupply[];
  /** Each after all links into its first task. */
  links: BoardLink[];
  /** How many, if each has a lane of its own. Otherwise 0, and the lanes mean nothing. */
  machines: number;
  laneName: string;
  unit: string;
  axis: Span;
  mostPieces: number;
  tolerances: { work: number; time: number };
};

type ColouringSetup = {
  kind: "colouring";
  vertices: { name: string; weight: number; x: number; y: number }[];
  edges: [number, number][];
  radius: number;
  palette: string[];
  mostFolds: number;
  colourNames: string[];
  tolerances: { work: number };
};

/** A figure of the score line. Without a `text` it is hidden, and a button asks for it. */
type Score = {
  role: "rule" | "best" | "bound";
  label: string;
  about: string;
  text: string | null;
  value: number | null;
};

/** What may change while the instance stays. */
type Guidance = {
  scores: Score[];
  /** The steps that the grid can have, and the one that it starts with. */
  grids: number[];
  grid: number;
  /** The tasks or vertices that a hint speaks of. */
  lit: number[];
};

/** A broken rule, with the stretch of time and the task, supply or link that it concerns. */
type Fault = { sentence: string; start: number; end: number; task?: number; supply?: number; link?: BoardLink };

type Tone = "open" | "broken" | "valid" | "optimal";
type Verdict = { tone: Tone; sentence: string };

/** What the frame shows of a draft. */
type Judged = Verdict & { score: string };

/** What an editor may ask of the frame around it. */
type Desk<Draft> = {
  readonly draft: Draft;
  readonly guidance: Guidance;
  /** Shows a draft without keeping it, as during a drag. Without one, it shows the kept draft again. */
  show(draft?: Draft): void;
  keep(draft: Draft): void;
  /** Says why something cannot be done, until the next edit. */
  refuse(sentence: string): void;
};

type Editor<Draft> = { tools: HTMLElement[]; body: HTMLElement; empty: Draft; draw(draft: Draft): Judged };
