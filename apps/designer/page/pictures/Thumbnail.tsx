// A node's small picture. Those that are in view are fetched together, so that what feeds several
// nodes is computed once.
import { type JSX, useEffect, useRef } from "react";

import { oneAtATime } from "../api/client";
import { useStore, watch } from "../state/store";
import { paintValues } from "./painting";
import { fetchSlices, gridAtFocus } from "./slices";

const size = [144, 40] as const;
const mostAtOnce = 200;

const shown = new Map<HTMLCanvasElement, string>();
const stale = new Set<HTMLCanvasElement>();

const refresh = oneAtATime(async () => {
  const batch = [...shown].filter(([canvas]) => stale.has(canvas)).slice(0, mostAtOnce);
  batch.forEach(([canvas]) => stale.delete(canvas));
  if (stale.size > 0) {
    refresh();
  }
  if (batch.length === 0) {
    return;
  }
  const grid = gridAtFocus(2 * useStore.getState().focus.voxelsPerPixel, () => size);
  const slices = await fetchSlices(
    batch.map(([, node]) => ({ node, pin: "" })),
    grid,
  );
  batch.forEach(([canvas], index) => {
    const [slice, context] = [slices[index], canvas.getContext("2d", { willReadFrequently: true })];
    context?.clearRect(0, 0, ...size);
    if (slice !== undefined) {
      context?.putImageData(paintValues(slice).image, 0, 0);
    }
    canvas.dataset.painted = String(slice !== undefined);
  });
}, 60);

watch(
  (state) => [state.draft?.revision, state.focus, state.trail],
  () => {
    shown.forEach((_, canvas) => stale.add(canvas));
    refresh();
  },
);

export function Thumbnail({ node }: { node: string }): JSX.Element {
  const reference = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const canvas = reference.current;
    if (canvas === null) {
      return undefined;
    }
    shown.set(canvas, node);
    stale.add(canvas);
    refresh();
    return () => {
      shown.delete(canvas);
      stale.delete(canvas);
    };
  }, [node]);
  return <canvas ref={reference} width={size[0]} height={size[1]} />;
}
