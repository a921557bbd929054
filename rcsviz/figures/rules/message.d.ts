// What message.py sends to a rule's player.

/** A trace, shape or annotation, with what steps.py has noted on it. */
interface SteppedMark {
  /** It is hidden before this step. */
  firstStep?: number;
  /** Or each of its points is, before its own. */
  steps?: number[];
  /** Its points are seen for their one step only. */
  isPassing?: boolean;
  [attribute: string]: unknown;
}

interface RuleEntry {
  name: string;
  colour: string;
  /** Those in which it starts, resumes or is coloured. */
  steps: number[];
}

interface RuleMessage {
  run: string;
  opening: "play" | "end";
  figure: Figure;
  frames: { label: string; sentence: string }[];
  /** Empty if it is too long to show. */
  list: RuleEntry[];
  /** Whether the rule has an order of its own, so that the list only breaks ties. */
  isSorted: boolean;
}
