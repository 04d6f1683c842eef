// What the server says and takes. These follow the structs of karst/editor/, which explain them.

export type Pair = readonly [number, number];
export type Triple = readonly [number, number, number];
/** An end that is open is null. */
export type Range = readonly [number | null, number | null];
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export interface PinName {
  node: string;
  pin: string;
}

export interface PinInfo {
  name: string;
  type: string;
  description: string;
  default?: number | string | number[];
  choices?: string[];
  usual?: Pair;
  advanced?: boolean;
}

export interface NodeKind {
  name: string;
  group: string;
  description: string;
  aliases: string[];
  inputs: PinInfo[];
  outputs: PinInfo[];
}

export interface Library {
  kinds: NodeKind[];
  /** For each type of output, the types of input that it may be linked to. */
  links: Record<string, string[] | undefined>;
  formulaFunctions: string[];
}

export interface SentInput {
  /** Left out if it is the one that the node's kind has at this place. */
  pin?: PinInfo;
  /** Its value as JSON. Left out if the pin has its default. */
  text?: string;
  link?: PinName;
  isUnknown?: boolean;
}

export interface Output {
  name: string;
  type: string;
}

export interface SentNode {
  name: string;
  type: string;
  inputs: SentInput[];
  outputs: Output[];
  position: Pair | null;
  isBypassed: boolean;
  isUsed: boolean;
  function: string;
}

export interface Parameter {
  name: string;
  type: string;
  /** For any type but a number: its value as JSON. */
  text: string;
  value: number;
  min: number | null;
  max: number | null;
  description: string;
  isWhole: boolean;
  usual: Pair | null;
}

export interface Frame {
  text: string;
  position: Pair;
  size: Pair;
  color: string;
}

export interface SentGraph {
  id: string;
  title: string;
  file: string;
  role: "generator" | "pass" | "condition" | "function";
  pass: number;
  isForeign: boolean;
  root: string;
  path: string;
  nodes: SentNode[];
  parameters: Parameter[];
  usesDoubles: boolean;
  usesWorldSeed: boolean;
  constants: string[];
  frames: Frame[];
}

export interface Problem {
  isError: boolean;
  graph: string;
  node: string;
  pin: string;
  message: string;
}

export interface SentOutline {
  graphs: SentGraph[];
  problems: Problem[];
  settings: string;
  isTiles: boolean;
}

export interface DraftStatus {
  revision: number;
  canUndo: boolean;
  canRedo: boolean;
  unsaved: { file: string; isInConflict: boolean }[];
}

export interface SentState {
  name: string;
  /** Left out until a new world has been given an example to start from. */
  draft?: DraftStatus & { outline?: SentOutline };
}

export type Edit =
  | {
      kind: "addNode";
      type: string;
      position: Pair;
      from?: PinName;
      to?: PinName;
      function?: string;
    }
  | { kind: "removeNodes"; names: string[] }
  | { kind: "renameNode"; name: string; newName: string }
  | { kind: "setInput"; input: PinName; value: string }
  | { kind: "linkPins"; from: PinName; to: PinName }
  | { kind: "insertNode"; node: string; before: PinName }
  | { kind: "setBypassed"; nodes: string[]; isBypassed: boolean }
  | { kind: "setLayout"; positions: Record<string, Pair>; frames?: Frame[] }
  | {
      kind: "setParameter";
      name: string;
      type?: string;
      text?: string;
      value: number;
      min?: number;
      max?: number;
      description: string;
    }
  | { kind: "setGraphOptions"; usesDoubles?: boolean; usesWorldSeed?: boolean }
  | { kind: "exposeInput"; input: PinName }
  | { kind: "makeFunction"; nodes: string[] }
  | { kind: "pasteNodes"; text: string; position: Pair }
  | { kind: "convertGraph" }
  | { kind: "setSetting"; keys: string[]; value: string }
  | { kind: "addPass"; placesStructures: boolean }
  | { kind: "removePass"; pass: number }
  | { kind: "movePass"; pass: number; to: number };

export interface Change {
  graph: string;
  names: string[];
}

export interface NodeReport {
  node: string;
  state: "computed" | "skipped" | "constant" | "unused";
  ranges: (Range | null)[];
  nanoseconds: number;
}
