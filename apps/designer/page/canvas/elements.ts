// A graph as React Flow's nodes and edges.
import { type Edge, type Node, Position } from "@xyflow/react";

import type { Frame, NodeKind, Pair, PinName } from "../api/types";
import type { Graph, GraphNode } from "../state/outline";
import { colorOfGroup, colorOfType } from "./colors";
import { geometryOf, nodeWidth } from "./geometry";

export type NodeElement = Node<{ node: GraphNode; color: string }, "node">;
export type FrameElement = Node<{ frame: Frame; index: number }, "frame">;
export type Element = NodeElement | FrameElement;
export type WireElement = Edge<{ from: PinName; to: PinName }>;

export const socketSize = 12;

// React Flow puts ids into CSS selectors, so a user's names cannot be ids as they are.
export function idOf(name: string): string {
  return `n${encodeURIComponent(name)}`;
}

export function pinOf(nodeId: string, handleId: string | null | undefined): PinName {
  return {
    node: decodeURIComponent(nodeId.slice(1)),
    pin: decodeURIComponent(handleId?.slice(1) ?? ""),
  };
}

export function colorOfKind(kind: NodeKind | undefined, kinds: NodeKind[]): string {
  return kind === undefined
    ? "var(--error)"
    : colorOfGroup(kind.group, [...new Set(kinds.map((other) => other.group))]);
}

const lastElements = new WeakMap<GraphNode, NodeElement>();

/** It is the same object as last time if nothing has changed, so that React leaves it alone. */
export function elementOf(
  node: GraphNode,
  [x, y]: Pair,
  selected: boolean,
  kinds: NodeKind[],
): NodeElement {
  const last = lastElements.get(node);
  if (last?.position.x === x && last.position.y === y && last.selected === selected) {
    return last;
  }
  const { height, sockets } = geometryOf(node);
  const element: NodeElement = {
    id: idOf(node.name),
    type: "node",
    data: last?.data ?? { node, color: colorOfKind(node.kind, kinds) },
    position: { x, y },
    selected,
    width: nodeWidth,
    height,
    measured: { width: nodeWidth, height },
    handles: sockets.map((socket) => ({
      id: idOf(socket.pin),
      type: socket.isInput ? "target" : "source",
      position: socket.isInput ? Position.Left : Position.Right,
      x: (socket.isInput ? 0 : nodeWidth) - socketSize / 2,
      y: socket.y - socketSize / 2,
      width: socketSize,
      height: socketSize,
    })),
  };
  lastElements.set(node, element);
  return element;
}

export function elementOfFrame(frame: Frame, index: number, selected: boolean): FrameElement {
  const [[x, y], [width, height]] = [frame.position, frame.size];
  return {
    id: `f${index}`,
    type: "frame",
    data: { frame, index },
    position: { x, y },
    selected,
    // A rubber band that starts inside a frame is meant for the nodes.
    selectable: false,
    dragHandle: ".frame-title",
    zIndex: -1,
    width,
    height,
    measured: { width, height },
  };
}

export function wiresOf(graph: Graph, marked: PinName | undefined): WireElement[] {
  return graph.nodes.flatMap((node) =>
    node.inputs.flatMap(({ pin, link }): WireElement[] => {
      if (link === undefined) {
        return [];
      }
      const type = graph.byName
        .get(link.node)
        ?.outputs.find((output) => output.name === link.pin)?.type;
      const isWrong = node.problems.some((problem) => problem.isError && problem.pin === pin.name);
      return [
        {
          id: `${idOf(node.name)}/${idOf(pin.name)}`,
          source: idOf(link.node),
          sourceHandle: idOf(link.pin),
          target: idOf(node.name),
          targetHandle: idOf(pin.name),
          data: { from: link, to: { node: node.name, pin: pin.name } },
          selected: marked?.node === node.name && marked.pin === pin.name,
          selectable: false,
          reconnectable: "target",
          style: { stroke: isWrong ? "var(--error)" : colorOfType(type ?? "any") },
        },
      ];
    }),
  );
}

/** Whether `target` feeds `source`, so that a link from that one to it would close a circle. */
export function wouldMakeCycle(graph: Graph, source: string, target: string): boolean {
  const seen = new Set([source]);
  for (const name of seen) {
    for (const { link } of graph.byName.get(name)?.inputs ?? []) {
      if (link !== undefined) {
        seen.add(link.node);
      }
    }
  }
  return seen.has(target);
}
