// Asking the server for pins' values on a grid.
import { call } from "../api/client";
import type { Span } from "../api/packet";
import type { Pair, PinName, Triple } from "../api/types";
import { currentStop, type Plane, useStore } from "../state/store";
import type { Values } from "./painting";

export interface Grid {
  center: Triple;
  step: number;
  size: Pair;
}

/**
 * Round the focus, with samples about that far apart. The step is a power of two and the centre a
 * multiple of it, so that samples stay where they are while the view is panned.
 */
export function gridAtFocus(wantedStep: number, size: (step: number) => Pair): Grid {
  const step = 2 ** Math.round(Math.log2(wantedStep));
  const snap = (value: number): number => Math.round(value / step) * step;
  const [x, y, z] = useStore.getState().focus.center;
  return { center: [snap(x), snap(y), snap(z)], step, size: size(step) };
}

/** For pins of the current graph. One that has no numbers gives undefined. */
export async function fetchSlices(pins: PinName[], grid: Grid): Promise<(Values | undefined)[]> {
  const { outline, focus } = useStore.getState();
  const { root = "", path = "" } = currentStop() ?? {};
  const packet = await call<{ slices: ({ plane: Plane; parts: number; values: Span } | null)[] }>(
    "slices",
    {
      ...grid,
      center: outline.isTiles ? [grid.center[0], grid.center[1], 0] : grid.center,
      root,
      pins: pins.map(({ node, pin }) => ({ node: path + node, pin })),
      plane: outline.isTiles ? "xy" : focus.plane,
      isInCells:
        outline.isTiles ||
        outline.graphs.some((graph) => graph.id === root && graph.role === "pass"),
    },
  );
  return packet.header.slices.map((slice) =>
    slice === null
      ? undefined
      : { ...slice, columns: grid.size[0], values: packet.floats(slice.values) },
  );
}
