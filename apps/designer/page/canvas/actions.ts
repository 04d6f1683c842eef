// What the canvas's buttons and keys do.
import { messageOf } from "../api/client";
import type { Change, Edit, Frame, Pair } from "../api/types";
import { command, edit, newGesture, setInput } from "../state/commands";
import {
  currentGraph,
  nothingSelected,
  notify,
  select,
  selectedNodes,
  selectNodes,
  useStore,
} from "../state/store";
import { arrange, boundsOf, positionsOf } from "./layout";

/**
 * For an edit that moves, adds or renames nodes. The positions that were made up for the other nodes
 * are first written down, or those would jump when the file is next opened. Other edits leave a file
 * without a layout.
 */
export async function editInPlace(
  change: Edit,
  gesture = newGesture(),
): Promise<Change | undefined> {
  const graph = currentGraph();
  const writesLayout = graph?.nodes.some((node) => node.position === null) === true;
  if (writesLayout) {
    const positions = Object.fromEntries(positionsOf(graph));
    if ((await edit({ kind: "setLayout", positions }, gesture)) === undefined) {
      return undefined;
    }
  }
  const done = await edit(change, gesture);
  if (done === undefined && writesLayout) {
    await command("undo");
  }
  return done;
}

export async function editAndSelect(change: Edit): Promise<void> {
  const done = await editInPlace(change);
  if (done !== undefined) {
    selectNodes(done.names);
  }
}

export function setFrames(frames: Frame[]): Promise<unknown> {
  return editInPlace({ kind: "setLayout", positions: {}, frames });
}

export function removeSelection(): void {
  const { selection } = useStore.getState();
  if (selection.kind === "nodes" && selection.names.length > 0) {
    void edit({ kind: "removeNodes", names: selection.names });
  } else if (selection.kind === "parameter") {
    void edit({ kind: "removeNodes", names: [selection.name] });
  } else if (selection.kind === "wire") {
    void setInput(selection.input, undefined);
  } else if (selection.kind === "frame") {
    void setFrames(currentGraph()?.frames.filter((_, index) => index !== selection.index) ?? []);
  }
  select(nothingSelected);
}

export function toggleBypass(): void {
  const nodes = selectedNodes();
  const isBypassed = !nodes.every((name) => currentGraph()?.byName.get(name)?.isBypassed);
  void edit({ kind: "setBypassed", nodes, isBypassed });
}

export function makeFunction(): void {
  void editAndSelect({ kind: "makeFunction", nodes: selectedNodes() });
}

/** Round the selected nodes, or else an empty one at that place. */
export async function addFrame(place: Pair): Promise<void> {
  const graph = currentGraph();
  if (graph === undefined) {
    return;
  }
  const [margin, titleHeight] = [24, 32];
  const nodes = graph.nodes.filter((node) => selectedNodes().includes(node.name));
  const { x, y, width, height } =
    nodes.length > 0
      ? boundsOf(nodes, positionsOf(graph))
      : { x: place[0], y: place[1], width: 360, height: 220 };
  const frame: Frame = {
    text: "Comment",
    position: [x - margin, y - margin - titleHeight],
    size: [width + 2 * margin, height + 2 * margin + titleHeight],
    color: "",
  };
  await setFrames([...graph.frames, frame]);
  select({ kind: "frame", index: graph.frames.length });
  useStore.setState({ tab: "inspector" });
}

/** The selected nodes if there are several, and otherwise all. */
export async function arrangeNodes(): Promise<void> {
  const graph = currentGraph();
  if (graph === undefined) {
    return;
  }
  const chosen = new Set(selectedNodes());
  const nodes = graph.nodes.filter((node) => chosen.size < 2 || chosen.has(node.name));
  const corner = boundsOf(nodes, positionsOf(graph));
  const moved = [...arrange(nodes)].map(([name, [x, y]]): [string, Pair] => [
    name,
    [corner.x + x, corner.y + y],
  ]);
  await editInPlace({ kind: "setLayout", positions: Object.fromEntries(moved) });
  useStore.setState({ reveal: nodes.map((node) => node.name) });
}

async function textOfSelection(): Promise<string | undefined> {
  const [graph, nodes] = [currentGraph()?.id, selectedNodes()];
  return nodes.length > 0
    ? (await command<{ text: string }>("copy", () => ({ graph, nodes })))?.text
    : undefined;
}

/** Returns whether it has. */
export async function copySelection(): Promise<boolean> {
  const text = await textOfSelection();
  try {
    if (text !== undefined) {
      await navigator.clipboard.writeText(text);
      notify("Copied");
    }
    return text !== undefined;
  } catch (error) {
    notify(`The browser keeps this page from the clipboard: ${messageOf(error)}`, true);
    return false;
  }
}

export async function cutSelection(): Promise<void> {
  if (await copySelection()) {
    removeSelection();
  }
}

export async function duplicateSelection(position: Pair): Promise<void> {
  const text = await textOfSelection();
  if (text !== undefined) {
    await editAndSelect({ kind: "pasteNodes", text, position });
  }
}
