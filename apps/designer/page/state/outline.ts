// The outline as the page uses it: with each pin's description, value and problem at hand.
import type {
  Json,
  Library,
  NodeKind,
  PinInfo,
  PinName,
  Problem,
  SentGraph,
  SentNode,
  SentOutline,
} from "../api/types";

export interface Input {
  pin: PinInfo;
  /** Undefined if the pin has its default. */
  value: Json | undefined;
  link: PinName | undefined;
  isUnknown: boolean;
}

export interface GraphNode extends Omit<SentNode, "inputs"> {
  kind: NodeKind | undefined;
  inputs: Input[];
  problems: Problem[];
  /** Whether the function that it calls has an error, however deep. */
  hasErrorInside: boolean;
  /** The same for two nodes that look the same. */
  signature: string;
}

export interface Graph extends Omit<SentGraph, "nodes"> {
  nodes: GraphNode[];
  byName: Map<string, GraphNode>;
  hasError: boolean;
}

export interface Outline {
  graphs: Graph[];
  problems: Problem[];
  /** Undefined for a file that is only a graph. */
  settings: Json | undefined;
  isTiles: boolean;
}

export const emptyOutline: Outline = {
  graphs: [],
  problems: [],
  settings: undefined,
  isTiles: false,
};

function findGraphsWithErrors(sent: SentOutline): Set<string> {
  const found = new Set(
    sent.problems.filter((problem) => problem.isError).map((problem) => problem.graph),
  );
  let count;
  do {
    count = found.size;
    for (const graph of sent.graphs) {
      if (graph.nodes.some((node) => node.function !== "" && found.has(node.function))) {
        found.add(graph.id);
      }
    }
  } while (found.size > count);
  return found;
}

function readInputs(node: SentNode, kind: NodeKind | undefined): Input[] {
  return node.inputs.map((input, index) => ({
    pin: input.pin ?? kind?.inputs[index] ?? { name: "", type: "any", description: "" },
    value: input.text === undefined ? undefined : (JSON.parse(input.text) as Json),
    link: input.link,
    isUnknown: input.isUnknown ?? false,
  }));
}

/** A node that has not changed stays the same object, so that React leaves it alone. */
export function readOutline(sent: SentOutline, library: Library, previous: Outline): Outline {
  const kinds = new Map(library.kinds.map((kind) => [kind.name, kind]));
  const withErrors = findGraphsWithErrors(sent);
  const readGraph = (graph: SentGraph): Graph => {
    const before = previous.graphs.find((other) => other.id === graph.id);
    const ownProblems = sent.problems.filter((problem) => problem.graph === graph.id);
    const nodes = graph.nodes.map((node): GraphNode => {
      const problems = ownProblems.filter((problem) => problem.node === node.name);
      const hasErrorInside = node.function !== "" && withErrors.has(node.function);
      const signature = JSON.stringify([node, problems, hasErrorInside]);
      const known = before?.byName.get(node.name);
      const kind = kinds.get(node.type);
      return known?.signature === signature
        ? known
        : { ...node, kind, inputs: readInputs(node, kind), problems, hasErrorInside, signature };
    });
    const byName = new Map(nodes.map((node) => [node.name, node]));
    return { ...graph, nodes, byName, hasError: withErrors.has(graph.id) };
  };
  return {
    graphs: sent.graphs.map(readGraph),
    problems: sent.problems,
    settings: sent.settings === "" ? undefined : (JSON.parse(sent.settings) as Json),
    isTiles: sent.isTiles,
  };
}

export function isObject(json: Json | undefined): json is Record<string, Json> {
  return typeof json === "object" && json !== null && !Array.isArray(json);
}

/** Follows keys into a file's JSON, in any letter case, as Karst's readers do. */
export function valueAt(json: Json | undefined, ...keys: string[]): Json | undefined {
  let value = json;
  for (const key of keys) {
    const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
    value = entries.find(([name]) => name.toLowerCase() === key)?.[1];
  }
  return value;
}

/** Whether a type is data that no wire carries. A pin of it takes a value or a parameter. */
export function isAsset(type: string): boolean {
  return ["curve", "image", "mesh", "table"].includes(type);
}

/** The name in a value of the form {"parameter": name}. */
export function parameterIn(value: Json | undefined): string | undefined {
  const name = isObject(value) ? valueAt(value, "parameter") : undefined;
  return typeof name === "string" ? name : undefined;
}

/** The names of the functions that are written in the same document as a graph, which it may call. */
export function functionNamesFor(graph: Graph, outline: Outline): string[] {
  const prefix = `${graph.id.replace(/(#.*?)\/(functions|nodes)\/.*/s, "$1")}/functions/`;
  return outline.graphs
    .filter((other) => other !== graph && other.id.startsWith(prefix))
    .map((other) => other.id.slice(prefix.length))
    .filter((name) => !name.includes("/"));
}
