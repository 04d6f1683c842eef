// Moving nodes and frames. While the mouse is down they move only here, and the draft hears of it
// at the end, as one step to undo.
import type { NodeChange } from "@xyflow/react";
import { useMemo, useRef, useState } from "react";

import type { Frame, Pair, PinName } from "../api/types";
import { edit, newGesture } from "../state/commands";
import type { Graph } from "../state/outline";
import { editInPlace } from "./actions";
import { type Element, pinOf } from "./elements";
import { geometryOf, nodeWidth } from "./geometry";
import { type Positions, positionsOf } from "./layout";

interface Moves {
  positions: Positions;
  frames?: Frame[];
}

export interface Dragging {
  positions: Positions;
  frames: Frame[];
  /** The end of the wire that the node being dragged would be put into. */
  wireUnder: PinName | undefined;
  onChanges: (changes: NodeChange<Element>[]) => void;
  onDrag: (pointer: Pair, dragged: Element[]) => void;
}

function isInside(frame: Frame, [x, y]: Pair, height: number): boolean {
  const [[left, top], [width, frameHeight]] = [frame.position, frame.size];
  return x >= left && y >= top && x + nodeWidth <= left + width && y + height <= top + frameHeight;
}

function isLoose(graph: Graph, name: string): boolean {
  return graph.nodes.every((node) =>
    node.inputs.every(
      ({ link }) => link === undefined || (link.node !== name && node.name !== name),
    ),
  );
}

function findWireAt([x, y]: Pair): PinName | undefined {
  const wire = document
    .elementsFromPoint(x, y)
    .find((element) => element.matches(".react-flow__edge *"));
  const [node, pin] = wire?.closest(".react-flow__edge")?.getAttribute("data-id")?.split("/") ?? [];
  return node === undefined ? undefined : pinOf(node, pin);
}

export function useDragging(graph: Graph): Dragging {
  const resting = useMemo(() => positionsOf(graph), [graph]);
  const [shown, setShown] = useState<Moves>();
  const [wireUnder, setWireUnder] = useState<PinName>();
  const pending = useRef<Moves>(undefined);
  const insertion = useRef<{ node: string; before: PinName }>(undefined);

  const onDrop = (): void => {
    const [moves, inserted] = [pending.current, insertion.current];
    pending.current = insertion.current = undefined;
    setWireUnder(undefined);
    if (moves === undefined) {
      return;
    }
    const gesture = newGesture();
    const positions = Object.fromEntries(moves.positions);
    void editInPlace({ kind: "setLayout", positions, frames: moves.frames }, gesture).then(
      async () => {
        setShown(pending.current);
        if (inserted !== undefined) {
          await edit({ kind: "insertNode", ...inserted }, gesture);
        }
      },
    );
  };

  const changeFrame = (moves: Moves, index: number, change: Partial<Frame>): void => {
    moves.frames = (moves.frames ?? graph.frames).map((frame, other) =>
      other === index ? { ...frame, ...change } : frame,
    );
  };

  /** A frame takes along the nodes that lay inside it. */
  const carryNodes = (moves: Moves, frame: Frame, [x, y]: Pair): void => {
    for (const node of graph.nodes) {
      const start = resting.get(node.name) ?? [0, 0];
      if (isInside(frame, start, geometryOf(node).height)) {
        moves.positions.set(node.name, [
          start[0] + x - frame.position[0],
          start[1] + y - frame.position[1],
        ]);
      }
    }
  };

  const onChanges = (changes: NodeChange<Element>[]): void => {
    const moves: Moves = { ...pending.current, positions: new Map(pending.current?.positions) };
    let hasEnded = false;
    for (const change of changes) {
      const index = "id" in change && change.id.startsWith("f") ? Number(change.id.slice(1)) : -1;
      const frame = graph.frames[index];
      if (change.type === "position" && change.position !== undefined) {
        const position: Pair = [change.position.x, change.position.y];
        if (frame === undefined) {
          moves.positions.set(pinOf(change.id, "").node, position);
        } else {
          changeFrame(moves, index, { position });
        }
        // Otherwise its top or left edge is being pulled.
        if (frame !== undefined && change.dragging !== undefined) {
          carryNodes(moves, frame, position);
        }
        pending.current = moves;
        hasEnded ||= change.dragging === false;
      } else if (
        change.type === "dimensions" &&
        change.resizing !== undefined &&
        change.dimensions !== undefined
      ) {
        changeFrame(moves, index, { size: [change.dimensions.width, change.dimensions.height] });
        pending.current = moves;
        hasEnded ||= !change.resizing;
      }
    }
    if (pending.current === moves) {
      setShown(moves);
    }
    if (hasEnded) {
      onDrop();
    }
  };

  const onDrag = (pointer: Pair, [first, ...others]: Element[]): void => {
    const node = first?.type === "node" && others.length === 0 ? first.data.node : undefined;
    const canInsert = node !== undefined && node.outputs.length > 0 && isLoose(graph, node.name);
    const before = canInsert ? findWireAt(pointer) : undefined;
    insertion.current = before && node && { node: node.name, before };
    setWireUnder((known) =>
      known?.node === before?.node && known?.pin === before?.pin ? known : before,
    );
  };

  const positions = useMemo(
    () => new Map([...resting, ...(shown?.positions ?? [])]),
    [resting, shown],
  );
  return { positions, frames: shown?.frames ?? graph.frames, wireUnder, onChanges, onDrag };
}
