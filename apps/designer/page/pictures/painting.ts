// Turning a grid of values into pixels.
import type { Pair, Triple } from "../api/types";
import { clamp } from "../editors/numbers";
import type { Plane } from "../state/store";

export interface Values {
  plane: Plane;
  /** Numbers at each sample. */
  parts: number;
  columns: number;
  /** In rows from the top. */
  values: Float32Array;
}

export interface Painting {
  image: ImageData;
  range: Pair;
}

/** From the least value to the greatest, in sRGB. It gets lighter all the way, so it reads without hue too. */
export const ramp: Triple[] = [
  [24, 28, 58],
  [38, 84, 124],
  [52, 146, 132],
  [160, 196, 110],
  [250, 240, 196],
];

const matter: Triple[] = [
  [168, 132, 84],
  [62, 44, 34],
];
const air: Triple[] = [
  [96, 142, 190],
  [26, 38, 66],
];

function along(colors: Triple[], share: number): Triple {
  const place = clamp(share, 0, 1) * (colors.length - 1);
  const index = Math.min(Math.floor(place), colors.length - 2);
  const [from = [0, 0, 0], to = from] = [colors[index], colors[index + 1]];
  const mix = (channel: 0 | 1 | 2): number =>
    from[channel] + (to[channel] - from[channel]) * (place - index);
  return [mix(0), mix(1), mix(2)];
}

/** Of the values that are numbers of a sensible size. Empty space has a distance of 1e30. */
export function rangeOf(values: Float32Array): Pair {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (Math.abs(value) < 1e20) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  return least <= most ? [least, most] : [0, 0];
}

type Painter = (sample: number) => Triple;

/**
 * Several parts are red, green and blue. Seen from the side, a value that goes well past 0 both ways
 * is taken for a distance, and shown as ground and air. The rest get the ramp, lit from the top left.
 */
function choosePainter({ plane, parts, columns, values }: Values, [least, most]: Pair): Painter {
  const at = (index: number): number => values[index] ?? 0;
  const shareAt = (index: number): number =>
    most > least ? (at(index) - least) / (most - least) : 0.3;
  if (parts > 1) {
    const isColor = least >= 0 && most <= 1;
    const channel = (sample: number, part: number): number =>
      part < parts
        ? 255 * (isColor ? at(sample * parts + part) : shareAt(sample * parts + part))
        : 96;
    return (sample) => [channel(sample, 0), channel(sample, 1), channel(sample, 2)];
  }
  if (plane !== "xz" && least < -2 && most > 2) {
    return (sample) => {
      const value = at(sample);
      return value < 0
        ? along(matter, Math.sqrt(value / least))
        : along(air, Math.sqrt(value / most));
    };
  }
  const steepness = Math.sqrt(columns) * 0.35;
  return (sample) => {
    const isInner = sample > columns && sample % columns > 0;
    const rise = isInner && plane === "xz" ? shareAt(sample) - shareAt(sample - columns - 1) : 0;
    const light = 1 + clamp(rise * steepness, -0.25, 0.25);
    const [red, green, blue] = along(ramp, shareAt(sample));
    return [red * light, green * light, blue * light];
  };
}

export function paintValues(grid: Values): Painting {
  const range = rangeOf(grid.values);
  const count = grid.values.length / grid.parts;
  const image = new ImageData(grid.columns, count / grid.columns);
  const paint = choosePainter(grid, range);
  for (let sample = 0; sample < count; sample++) {
    const isNumber = !Number.isNaN(grid.values[sample * grid.parts]);
    image.data.set(isNumber ? paint(sample) : [255, 0, 220], 4 * sample);
    image.data[4 * sample + 3] = 255;
  }
  return { image, range };
}
