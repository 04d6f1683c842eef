// All that the page shows. The draft itself is the server's; commands.ts changes it.
import { create } from "zustand";

import type { DraftStatus, Library, NodeReport, PinName, Triple } from "../api/types";
import { emptyOutline, type Graph, type Outline } from "./outline";

/** A graph that has been entered. A function's values depend on the call that led there. */
export interface Stop {
  graph: string;
  root: string;
  path: string;
}

export type Selection =
  | { kind: "nodes"; names: string[] }
  | { kind: "wire"; input: PinName }
  | { kind: "frame"; index: number }
  | { kind: "parameter"; name: string }
  | { kind: "structures"; pass: number };

export const nothingSelected: Selection = { kind: "nodes", names: [] };

export type Plane = "xz" | "xy" | "zy";

/** What slices and thumbnails look at. */
export interface Focus {
  center: Triple;
  voxelsPerPixel: number;
  plane: Plane | "auto";
}

/** The cube that ranges, times and skipped nodes are worked out for. */
export interface Cube {
  center: Triple;
  side: number;
}

interface State {
  library: Library;
  /** Empty until the server has answered. */
  name: string;
  /** Undefined while the gallery is shown. */
  draft: DraftStatus | undefined;
  outline: Outline;
  /** Why the server cannot be used, if it cannot. */
  outage: string;
  notice: { text: string; isError: boolean } | undefined;

  trail: Stop[];
  selection: Selection;
  /** Nodes that the canvas is to bring into view. */
  reveal: string[] | undefined;
  /** The pin of the current graph that the slice and the drape show. */
  probe: PinName | undefined;
  isDraped: boolean;
  tab: "inspector" | "slice";
  focus: Focus;
  cube: Cube;
  /** By the nodes' paths from the root graph. */
  reports: Map<string, NodeReport>;
}

export const useStore = create<State>(() => ({
  library: { kinds: [], links: {}, formulaFunctions: [] },
  name: "",
  draft: undefined,
  outline: emptyOutline,
  outage: "",
  notice: undefined,
  trail: [],
  selection: nothingSelected,
  reveal: undefined,
  probe: undefined,
  isDraped: false,
  tab: "inspector",
  focus: { center: [0, 0, 0], voxelsPerPixel: 4, plane: "auto" },
  cube: { center: [0, 0, 0], side: 256 },
  reports: new Map(),
}));

export function currentStop(state: State = useStore.getState()): Stop | undefined {
  return state.trail.at(-1);
}

export function currentGraph(state: State = useStore.getState()): Graph | undefined {
  const id = currentStop(state)?.graph;
  return state.outline.graphs.find((graph) => graph.id === id);
}

const noNames: string[] = [];

export function selectedNodes(state: State = useStore.getState()): string[] {
  return state.selection.kind === "nodes" ? state.selection.names : noNames;
}

/** A lone node's first output is probed too, unless one of its outputs is already. */
export function select(selection: Selection): void {
  const { probe } = useStore.getState();
  const node =
    selection.kind === "nodes" && selection.names.length === 1 ? selection.names[0] : undefined;
  useStore.setState({
    selection,
    probe: node === undefined || node === probe?.node ? probe : { node, pin: "" },
  });
}

export function selectNodes(names: string[]): void {
  select({ kind: "nodes", names });
}

export function goTo(trail: Stop[]): void {
  useStore.setState({ trail, selection: nothingSelected, probe: undefined, reveal: undefined });
}

export function stopAt(graph: Graph): Stop {
  return { graph: graph.id, root: graph.root, path: graph.path };
}

/** A function is reached through the graph that runs it, so that there is a way back. */
export function openGraph(id: string): void {
  const { graphs } = useStore.getState().outline;
  const graph = graphs.find((other) => other.id === id);
  const root = graphs.find((other) => other.id === graph?.root);
  if (graph !== undefined && root !== undefined) {
    goTo(root === graph ? [stopAt(graph)] : [stopAt(root), stopAt(graph)]);
  }
}

export function enterCall(name: string): void {
  const stop = currentStop();
  const callee = currentGraph()?.byName.get(name)?.function ?? "";
  if (stop !== undefined && callee !== "") {
    goTo([
      ...useStore.getState().trail,
      { graph: callee, root: stop.root, path: `${stop.path}${name}/` },
    ]);
  }
}

export function notify(text: string, isError = false): void {
  useStore.setState({ notice: { text, isError } });
}

/** How far out a slice or the box may lie, in voxels. */
export function farthestCoordinate(): number {
  return useStore.getState().outline.graphs.some((graph) => graph.usesDoubles) ? 1.07e9 : 8e6;
}

export function canLink(output: string, input: string): boolean {
  return useStore.getState().library.links[output]?.includes(input) ?? false;
}

export function takesLinks(type: string): boolean {
  return canLink("any", type);
}

/** Calls `react` whenever one of the things that `pick` lists has changed. Returns how to stop. */
export function watch(pick: (state: State) => unknown[], react: () => void): () => void {
  return useStore.subscribe((state, before) => {
    const old = pick(before);
    if (pick(state).some((value, index) => value !== old[index])) {
      react();
    }
  });
}
