// Dragging wires: from pin to pin, onto empty space, or off a pin.
import type { Connection, FinalConnectionState, ReactFlowProps } from "@xyflow/react";
import { useRef } from "react";

import type { Pair, PinName } from "../api/types";
import { edit, newGesture, setInput } from "../state/commands";
import type { Graph } from "../state/outline";
import { canLink } from "../state/store";
import { type Element, pinOf, type WireElement, wouldMakeCycle } from "./elements";

type Wiring = Pick<
  ReactFlowProps<Element, WireElement>,
  | "isValidConnection"
  | "onConnect"
  | "onConnectEnd"
  | "onReconnectStart"
  | "onReconnect"
  | "onReconnectEnd"
>;

export function pointerOf(event: MouseEvent | TouchEvent): Pair {
  const point = "changedTouches" in event ? event.changedTouches[0] : event;
  return [point?.clientX ?? 0, point?.clientY ?? 0];
}

function endsOf(wire: Connection | WireElement): { from: PinName; to: PinName } {
  return { from: pinOf(wire.source, wire.sourceHandle), to: pinOf(wire.target, wire.targetHandle) };
}

/** `search` is called for a wire that is dropped on empty space, with the end that it has. */
export function useWiring(
  graph: Graph,
  search: (pointer: Pair, ends: { from?: PinName; to?: PinName }) => void,
): Wiring {
  const isMovingAWire = useRef(false);

  const onConnectEnd = (
    event: MouseEvent | TouchEvent,
    { isValid, fromHandle, toHandle }: FinalConnectionState,
  ): void => {
    if (isValid === true || fromHandle === null || isMovingAWire.current) {
      return;
    }
    const start = pinOf(fromHandle.nodeId, fromHandle.id);
    const isForward = fromHandle.type === "source";
    const pointer = pointerOf(event);
    if (toHandle !== null && toHandle.type !== fromHandle.type) {
      // The draft refuses it too, and says why.
      const end = pinOf(toHandle.nodeId, toHandle.id);
      void edit({ kind: "linkPins", from: isForward ? start : end, to: isForward ? end : start });
    } else if (document.elementFromPoint(...pointer)?.closest(".node") === null) {
      search(pointer, isForward ? { from: start } : { to: start });
    }
  };

  return {
    isValidConnection: (wire) => {
      const { from, to } = endsOf(wire);
      const output = graph.byName.get(from.node)?.outputs.find(({ name }) => name === from.pin);
      const input = graph.byName.get(to.node)?.inputs.find(({ pin }) => pin.name === to.pin);
      return (
        canLink(output?.type ?? "", input?.pin.type ?? "") &&
        !wouldMakeCycle(graph, from.node, to.node)
      );
    },
    onConnect: (wire) => void edit({ kind: "linkPins", ...endsOf(wire) }),
    onConnectEnd,
    onReconnectStart: () => {
      isMovingAWire.current = true;
    },
    onReconnect: (old, wire) => {
      const gesture = newGesture();
      void edit({ kind: "setInput", input: endsOf(old).to, value: "" }, gesture);
      void edit({ kind: "linkPins", ...endsOf(wire) }, gesture);
    },
    onReconnectEnd: (_event, wire, _type, { toHandle }) => {
      isMovingAWire.current = false;
      if (toHandle === null) {
        void setInput(endsOf(wire).to, undefined);
      }
    },
  };
}
