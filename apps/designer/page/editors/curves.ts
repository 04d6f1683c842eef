// A curve pin's value, as docs/graphs.md gives it.
import type { Json, Pair } from "../api/types";
import { isObject, valueAt } from "../state/outline";

export interface CurvePoint {
  x: number;
  y: number;
  /** To the left and to the right. Without them, it aims straight at its neighbours. */
  slopes?: Pair;
}

/** Undefined if the value is no curve. */
export function readCurve(value: Json | undefined): CurvePoint[] | undefined {
  const list = isObject(value) ? valueAt(value, "points") : value;
  const points: CurvePoint[] = [];
  for (const item of Array.isArray(list) ? list : []) {
    const [x, y, left, right] = Array.isArray(item) ? item : [];
    if (typeof x !== "number" || typeof y !== "number") {
      return undefined;
    }
    points.push({
      x,
      y,
      slopes: typeof left === "number" && typeof right === "number" ? [left, right] : undefined,
    });
  }
  return points.length > 0 ? points : undefined;
}

/** `old` with other points. Its options stay. */
export function writeCurve(points: CurvePoint[], old: Json | undefined): Json {
  const list = points.map(({ x, y, slopes }) => [x, y, ...(slopes ?? [])]);
  if (!isObject(old)) {
    return list;
  }
  return Object.fromEntries(
    Object.entries(old).map(([key, value]) => [key, key.toLowerCase() === "points" ? list : value]),
  );
}

export function slopeBetween(a: CurvePoint, b: CurvePoint): number {
  return b.x > a.x ? (b.y - a.y) / (b.x - a.x) : 0;
}

/** Between a curve's numbers and the pixels of a plot. */
export class Plot {
  private readonly low: Pair;
  private readonly span: Pair;

  constructor(
    points: CurvePoint[],
    readonly size: Pair,
    private readonly margin: number,
  ) {
    const extent = (values: number[]): Pair => {
      const [least, most] = [Math.min(...values), Math.max(...values)];
      return most > least ? [least, most - least] : [least - 1, 2];
    };
    const [across, up] = [extent(points.map(({ x }) => x)), extent(points.map(({ y }) => y))];
    this.low = [across[0], up[0]];
    this.span = [across[1], up[1]];
  }

  /** How much of x, and of y, a pixel is. */
  get step(): Pair {
    return [
      this.span[0] / (this.size[0] - 2 * this.margin),
      this.span[1] / (this.size[1] - 2 * this.margin),
    ];
  }

  toPixels(x: number, y: number): Pair {
    return [
      this.margin + (x - this.low[0]) / this.step[0],
      this.size[1] - this.margin - (y - this.low[1]) / this.step[1],
    ];
  }

  fromPixels([left, top]: Pair): Pair {
    return [
      this.low[0] + (left - this.margin) * this.step[0],
      this.low[1] + (this.size[1] - this.margin - top) * this.step[1],
    ];
  }

  /** For SVG. Each span is a cubic whose control points lie a third of the way along the slopes. */
  pathOf(points: CurvePoint[]): string {
    const at = (x: number, y: number): string => this.toPixels(x, y).join();
    const pieces = points.map((point, index) => {
      const before = points[index - 1];
      if (before === undefined) {
        return `M0,${this.toPixels(point.x, point.y)[1]} L${at(point.x, point.y)}`;
      }
      const [third, straight] = [(point.x - before.x) / 3, slopeBetween(before, point)];
      const leaving = at(before.x + third, before.y + third * (before.slopes?.[1] ?? straight));
      const arriving = at(point.x - third, point.y - third * (point.slopes?.[0] ?? straight));
      return `C${leaving} ${arriving} ${at(point.x, point.y)}`;
    });
    return `${pieces.join(" ")} H${this.size[0]}`;
  }
}
