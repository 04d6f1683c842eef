import { Spline, Trash2 } from "lucide-react";
import { type JSX, type MouseEvent, type PointerEvent, useRef, useState } from "react";

import type { Pair } from "../api/types";
import { newGesture } from "../state/commands";
import { classes } from "./classes";
import { type CurvePoint, Plot, slopeBetween } from "./curves";
import { IconButton } from "./IconButton";
import { NumberField } from "./NumberField";
import { clamp, roundTo } from "./numbers";

export function CurveSketch({ points }: { points: CurvePoint[] }): JSX.Element {
  const plot = new Plot(points, [196, 58], 7);
  return (
    <svg className="curve" viewBox={`0 0 ${plot.size.join(" ")}`}>
      <path d={plot.pathOf(points)} />
    </svg>
  );
}

interface Props {
  points: CurvePoint[];
  onChange: (points: CurvePoint[], gesture: number) => unknown;
}

/** What a drag has taken hold of: a point, or the handle of its left or right slope. */
type Grip = "point" | "left" | "right";

interface Drag {
  grip: Grip;
  gesture: number;
  /** The plot stays as it was, or it would run away from the mouse. */
  plot: Plot;
  points: CurvePoint[];
}

const size: Pair = [400, 200];
const handleLength = 44;

function pixelsOf(event: MouseEvent<SVGElement>): Pair {
  const svg = event.currentTarget.ownerSVGElement ?? event.currentTarget;
  const { left, top, width } = svg.getBoundingClientRect();
  return [((event.clientX - left) * size[0]) / width, ((event.clientY - top) * size[0]) / width];
}

function handleOf(plot: Plot, point: CurvePoint, grip: Grip): Pair {
  const slope = point.slopes?.[grip === "left" ? 0 : 1] ?? 0;
  const [[left, top], angle] = [
    plot.toPixels(point.x, point.y),
    Math.atan((slope * plot.step[0]) / plot.step[1]),
  ];
  const reach = grip === "left" ? -handleLength : handleLength;
  return [left + reach * Math.cos(angle), top - reach * Math.sin(angle)];
}

/** Points stay in the order of x. */
function moved(points: CurvePoint[], index: number, x: number, y: number): CurvePoint[] {
  const kept = clamp(x, points[index - 1]?.x ?? -Infinity, points[index + 1]?.x ?? Infinity);
  return points.map((point, other) => (other === index ? { ...point, x: kept, y } : point));
}

export function CurveEditor({ points: given, onChange }: Props): JSX.Element {
  const [index, setIndex] = useState(0);
  const [drag, setDrag] = useState<Drag>();
  const sent = useRef<unknown>(undefined);
  const points = drag?.points ?? given;
  const plot = drag?.plot ?? new Plot(points, size, 24);
  const chosen = points[index];
  const withSlopes = (slopes: Pair | undefined): CurvePoint[] =>
    points.map((point) => (point === chosen ? { ...point, slopes } : point));
  const placeOf = (event: MouseEvent<SVGElement>): Pair => {
    const [x, y] = plot.fromPixels(pixelsOf(event));
    return [roundTo(x, plot.step[0]), roundTo(y, plot.step[1])];
  };

  const grab = (event: PointerEvent<SVGElement>, grip: Grip, grabbed: number): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    setIndex(grabbed);
    setDrag({ grip, gesture: newGesture(), plot, points });
  };
  const pull = (event: PointerEvent<SVGElement>): void => {
    if (drag === undefined || chosen === undefined || event.buttons === 0) {
      return;
    }
    const [x, y] = placeOf(event);
    let next = moved(points, index, x, y);
    if (drag.grip !== "point") {
      const run = Math.max(Math.abs(x - chosen.x), plot.step[0]) * (drag.grip === "left" ? -1 : 1);
      const slope = Number(((y - chosen.y) / run).toPrecision(3));
      const [left, right] = event.shiftKey ? (chosen.slopes ?? [0, 0]) : [slope, slope];
      next = withSlopes(drag.grip === "left" ? [slope, right] : [left, slope]);
    }
    setDrag({ ...drag, points: next });
    sent.current = onChange(next, drag.gesture);
  };
  const addPoint = (event: MouseEvent<SVGElement>): void => {
    const [x, y] = placeOf(event);
    const before = points.filter((point) => point.x < x);
    setIndex(before.length);
    onChange([...before, { x, y }, ...points.slice(before.length)], 0);
  };
  const toggleSmooth = (point: CurvePoint): void => {
    const slope = Number(
      slopeBetween(points[index - 1] ?? point, points[index + 1] ?? point).toPrecision(3),
    );
    onChange(withSlopes(point.slopes === undefined ? [slope, slope] : undefined), 0);
  };

  const [zeroLeft, zeroTop] = plot.toPixels(0, 0);
  return (
    <div className="curve-editor">
      <svg
        className="curve"
        viewBox={`0 0 ${size.join(" ")}`}
        onPointerMove={pull}
        onPointerUp={() => void Promise.resolve(sent.current).then(() => setDrag(undefined))}
        onDoubleClick={addPoint}
      >
        <title>
          Double-click to add a point. Hold Shift to turn only one of a point&apos;s slopes.
        </title>
        <path className="axis" d={`M${zeroLeft},0 V${size[1]} M0,${zeroTop} H${size[0]}`} />
        <path d={plot.pathOf(points)} />
        {chosen?.slopes !== undefined &&
          (["left", "right"] as const).map((grip) => {
            const [left, top] = handleOf(plot, chosen, grip);
            return (
              <g key={grip}>
                <path
                  className="axis"
                  d={`M${plot.toPixels(chosen.x, chosen.y).join()} L${left},${top}`}
                />
                <rect
                  x={left - 4}
                  y={top - 4}
                  width={8}
                  height={8}
                  onPointerDown={(event) => grab(event, grip, index)}
                />
              </g>
            );
          })}
        {points.map((point, other) => {
          const [left, top] = plot.toPixels(point.x, point.y);
          return (
            <circle
              key={other}
              cx={left}
              cy={top}
              r={5.5}
              className={classes({ "is-on": other === index })}
              onPointerDown={(event) => grab(event, "point", other)}
            />
          );
        })}
      </svg>
      {chosen !== undefined && (
        <div className="fields">
          <NumberField
            label="x"
            value={chosen.x}
            onChange={(x, gesture) => onChange(moved(points, index, x, chosen.y), gesture)}
          />
          <NumberField
            label="y"
            value={chosen.y}
            onChange={(y, gesture) => onChange(moved(points, index, chosen.x, y), gesture)}
          />
          <IconButton
            icon={Spline}
            label="Smooth this point"
            isOn={chosen.slopes !== undefined}
            onClick={() => toggleSmooth(chosen)}
          />
          <IconButton
            icon={Trash2}
            label="Remove this point"
            disabled={points.length < 2}
            onClick={() =>
              onChange(
                points.filter((point) => point !== chosen),
                0,
              )
            }
          />
        </div>
      )}
    </div>
  );
}
