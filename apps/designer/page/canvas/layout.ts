// Positions for the nodes that a file gives none.
import { Graph as DagreGraph, layout } from "@dagrejs/dagre";

import type { Pair } from "../api/types";
import type { Graph, GraphNode } from "../state/outline";
import { geometryOf, nodeWidth } from "./geometry";

export type Positions = Map<string, Pair>;

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

const columnGap = 64;
const rowGap = 28;

/** Without regard to wires, for a graph that is too large to untangle while the user waits. */
function arrangeInGrid(nodes: GraphNode[]): Positions {
  const rows = Math.ceil(Math.sqrt(nodes.length));
  const positions: Positions = new Map();
  let y = 0;
  nodes.forEach((node, index) => {
    y = index % rows === 0 ? 0 : y;
    positions.set(node.name, [Math.floor(index / rows) * (nodeWidth + columnGap), y]);
    y += geometryOf(node).height + rowGap;
  });
  return positions;
}

/** In columns, so that values flow from left to right and few wires cross. */
export function arrange(nodes: GraphNode[]): Positions {
  const mostNodesToUntangle = 1500;
  if (nodes.length > mostNodesToUntangle) {
    return arrangeInGrid(nodes);
  }
  const ids = new Map(nodes.map((node, index) => [node.name, String(index)]));
  const boxes = nodes.map((node) => ({
    name: node.name,
    x: 0,
    y: 0,
    width: nodeWidth,
    height: geometryOf(node).height,
  }));
  const graph = new DagreGraph();
  graph.setGraph({ rankdir: "LR", ranksep: columnGap, nodesep: rowGap, edgesep: 4 });
  boxes.forEach((box, index) => graph.setNode(String(index), box));
  nodes.forEach((node, index) => {
    for (const { link } of node.inputs) {
      const source = link === undefined ? undefined : ids.get(link.node);
      if (source !== undefined) {
        graph.setEdge(source, String(index), {});
      }
    }
  });
  try {
    layout(graph);
  } catch {
    return arrangeInGrid(nodes); // Dagre recurses along each chain, and may run out of stack.
  }
  return new Map(
    boxes.map((box) => [
      box.name,
      [Math.round(box.x - box.width / 2), Math.round(box.y - box.height / 2)],
    ]),
  );
}

export function boundsOf(nodes: GraphNode[], positions: Positions): Rectangle {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const node of nodes) {
    const [x, y] = positions.get(node.name) ?? [0, 0];
    [left, top] = [Math.min(left, x), Math.min(top, y)];
    [right, bottom] = [
      Math.max(right, x + nodeWidth),
      Math.max(bottom, y + geometryOf(node).height),
    ];
  }
  return nodes.length > 0
    ? { x: left, y: top, width: right - left, height: bottom - top }
    : { x: 0, y: 0, width: 0, height: 0 };
}

/** By graph. They are kept, so that nodes stay where they are while the graph is edited. */
const invented = new Map<string, Positions>();

/** For every node. Those that are new and have none are arranged below the rest. */
export function positionsOf(graph: Graph): Positions {
  const remembered = invented.get(graph.id) ?? new Map<string, Pair>();
  invented.set(graph.id, remembered);
  const positions: Positions = new Map();
  for (const node of graph.nodes) {
    const position = node.position ?? remembered.get(node.name);
    if (position !== undefined) {
      positions.set(node.name, position);
    }
  }
  const unplaced = graph.nodes.filter((node) => !positions.has(node.name));
  if (unplaced.length > 0) {
    const placed = boundsOf(
      graph.nodes.filter((node) => positions.has(node.name)),
      positions,
    );
    for (const [name, [x, y]] of arrange(unplaced)) {
      const position: Pair = [placed.x + x, placed.y + placed.height + rowGap + y];
      remembered.set(name, position);
      positions.set(name, position);
    }
  }
  return positions;
}
