// A flat picture that pans and zooms, of a pin or of the finished tiles.
import {
  type JSX,
  type MouseEvent,
  useEffect,
  useMemo,
  useRef,
  useState,
  type WheelEvent,
} from "react";

import { call, messageOf, oneAtATime, Refusal } from "../api/client";
import type { Span } from "../api/packet";
import type { Pair, Triple } from "../api/types";
import { clamp, formatNumber } from "../editors/numbers";
import { farthestCoordinate, type Focus, type Plane, useStore, watch } from "../state/store";
import { paintValues, type Values } from "./painting";
import { fetchSlices, type Grid, gridAtFocus } from "./slices";

export type Subject = "probe" | "tiles";

interface Picture {
  grid: Grid;
  values: Values;
  bitmap: ImageBitmap;
  range?: Pair;
}

/** The axes that go right and down on the screen. Down is towards -y in a side view. */
const axesOf: Record<Plane, { right: 0 | 2; down: 1 | 2; sign: number }> = {
  xz: { right: 0, down: 2, sign: 1 },
  xy: { right: 0, down: 1, sign: -1 },
  zy: { right: 2, down: 1, sign: -1 },
};

/** A point, moved by some voxels to the right and down the screen. */
function shifted(point: Triple, plane: Plane, [across, along]: Pair): Triple {
  const { right, down, sign } = axesOf[plane];
  const result: [number, number, number] = [...point];
  const limit = farthestCoordinate();
  result[right] = clamp(result[right] + across, -limit, limit);
  result[down] = clamp(result[down] + sign * along, -limit, limit);
  return result;
}

/** The reverse: how far right and down the screen one point is from another, in voxels. */
function offsetOf(point: Triple, from: Triple, plane: Plane): Pair {
  const { right, down, sign } = axesOf[plane];
  return [point[right] - from[right], sign * (point[down] - from[down])];
}

async function fetchPicture(subject: Subject, [width, height]: Pair): Promise<Picture | string> {
  const { probe, focus } = useStore.getState();
  const sizeAt = (step: number): Pair => {
    const samples = (pixels: number): number =>
      clamp(Math.ceil((pixels * focus.voxelsPerPixel) / step) + 4, 1, 1024);
    return [samples(width), samples(height)];
  };
  if (subject === "tiles") {
    const grid = gridAtFocus(1, sizeAt);
    const packet = await call<{ values: Span; colors: Span }>("tiles", grid);
    const image = new ImageData(
      new Uint8ClampedArray(packet.bytes(packet.header.colors).buffer),
      grid.size[0],
    );
    const values: Values = {
      plane: "xy",
      parts: 1,
      columns: grid.size[0],
      values: packet.floats(packet.header.values),
    };
    return { grid, values, bitmap: await createImageBitmap(image) };
  }
  if (probe === undefined) {
    return "Select a node to see its values.";
  }
  const grid = gridAtFocus(1.4 * focus.voxelsPerPixel, sizeAt);
  const [values] = await fetchSlices([probe], grid);
  if (values === undefined) {
    return "This pin has no numbers to show by itself.";
  }
  const { image, range } = paintValues(values);
  return { grid, values, range, bitmap: await createImageBitmap(image) };
}

/** The last picture is drawn where it belongs, so that it follows the mouse while the next is fetched. */
function draw(
  canvas: HTMLCanvasElement,
  { grid, values, bitmap }: Picture,
  focus: Focus,
  box: { center: Triple; side: number },
): void {
  [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight];
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (context === null) {
    return;
  }
  const scale = 1 / focus.voxelsPerPixel;
  const [x, y] = offsetOf(grid.center, focus.center, values.plane);
  const [left, top] = grid.size.map((samples) => (Math.floor(samples / 2) + 0.5) * grid.step) as [
    number,
    number,
  ];
  context.setTransform(scale, 0, 0, scale, canvas.width / 2, canvas.height / 2);
  context.imageSmoothingEnabled = grid.step * scale < 2.5;
  context.drawImage(bitmap, x - left, y - top, grid.size[0] * grid.step, grid.size[1] * grid.step);

  const [boxX, boxY] = offsetOf(box.center, focus.center, values.plane);
  context.lineWidth = 1 / scale;
  context.setLineDash([5 / scale, 4 / scale]);
  context.strokeStyle = "#ffffffc0";
  context.strokeRect(boxX - box.side / 2, boxY - box.side / 2, box.side, box.side);
}

/** The sample nearest to a point, as its position and its value. */
function readAt({ grid, values }: Picture, point: Triple): string {
  const [across, along] = offsetOf(point, grid.center, values.plane).map((voxels) =>
    Math.round(voxels / grid.step),
  ) as [number, number];
  const [column, row] = [
    across + Math.floor(grid.size[0] / 2),
    along + Math.floor(grid.size[1] / 2),
  ];
  if (column < 0 || row < 0 || column >= grid.size[0] || row >= grid.size[1]) {
    return "";
  }
  const first = (row * grid.size[0] + column) * values.parts;
  const parts = Array.from(values.values.subarray(first, first + values.parts), (part) =>
    formatNumber(part, 5),
  );
  const position = shifted(grid.center, values.plane, [across * grid.step, along * grid.step]);
  return `(${position.map((part) => formatNumber(part, 7)).join(", ")}) = ${parts.join(", ")}`;
}

export function SliceView({ subject }: { subject: Subject }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const focus = useStore((state) => state.focus);
  const cube = useStore((state) => state.cube);
  const [result, setResult] = useState<Picture | string>("");
  const [cursor, setCursor] = useState<Pair>();
  const picture = typeof result === "string" ? undefined : result;
  const plane = picture?.values.plane ?? "xy";

  const refresh = useMemo(
    () =>
      oneAtATime(async () => {
        const size: Pair = [canvas.current?.clientWidth ?? 1, canvas.current?.clientHeight ?? 1];
        setResult(
          await fetchPicture(subject, size).catch((error: unknown) =>
            error instanceof Refusal ? messageOf(error) : "",
          ),
        );
      }, 10),
    [subject],
  );
  useEffect(() => {
    const observer = new ResizeObserver(refresh);
    if (canvas.current !== null) {
      observer.observe(canvas.current);
    }
    const stop = watch((state) => [state.draft?.revision, state.focus, state.probe], refresh);
    return () => {
      observer.disconnect();
      stop();
    };
  }, [refresh]);
  useEffect(() => {
    if (canvas.current !== null && picture !== undefined) {
      draw(canvas.current, picture, focus, cube);
    }
  }, [picture, focus, cube]);

  /** From the middle of the view, in pixels. */
  const pixelsOf = (event: MouseEvent): Pair => {
    const { left, top, width, height } = event.currentTarget.getBoundingClientRect();
    return [event.clientX - left - width / 2, event.clientY - top - height / 2];
  };
  const pointAt = ([x, y]: Pair, scale = focus.voxelsPerPixel): Triple =>
    shifted(focus.center, plane, [x * scale, y * scale]);
  const zoom = (event: WheelEvent): void => {
    const voxelsPerPixel = clamp(
      focus.voxelsPerPixel * 1.002 ** event.deltaY,
      1 / 64,
      farthestCoordinate() / 2000,
    );
    // The point under the mouse stays there.
    const center = pointAt(pixelsOf(event), focus.voxelsPerPixel - voxelsPerPixel);
    useStore.setState({ focus: { ...focus, center, voxelsPerPixel } });
  };

  return (
    <div className="slice">
      <canvas
        ref={canvas}
        style={{ opacity: picture === undefined ? 0 : 1 }}
        onWheel={zoom}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setCursor(pixelsOf(event));
          if (event.shiftKey) {
            const [x, y, z] = pointAt(pixelsOf(event));
            useStore.setState({
              cube: { ...cube, center: [Math.round(x), Math.round(y), Math.round(z)] },
            });
          }
        }}
        onPointerMove={(event) => {
          const [x, y] = pixelsOf(event);
          if (event.buttons !== 0 && !event.shiftKey && cursor !== undefined) {
            useStore.setState({
              focus: { ...focus, center: pointAt([cursor[0] - x, cursor[1] - y]) },
            });
          }
          setCursor([x, y]);
        }}
        onPointerLeave={() => setCursor(undefined)}
      />
      {typeof result === "string" && <p className="hint">{result}</p>}
      {picture !== undefined && cursor !== undefined && (
        <output className="caption left">{readAt(picture, pointAt(cursor))}</output>
      )}
      {picture?.range !== undefined && (
        <span className="caption right">
          {picture.range.map((end) => formatNumber(end)).join(" … ")}
        </span>
      )}
    </div>
  );
}
