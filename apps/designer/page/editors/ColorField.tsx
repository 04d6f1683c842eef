import { type JSX, useRef, useState } from "react";

import { newGesture } from "../state/commands";
import { clamp } from "./numbers";

export function isHexColor(text: unknown): text is string {
  return typeof text === "string" && /^#[0-9a-f]{6}$/i.test(text);
}

/** Of red, green and blue from 0 to 1. */
export function toHex(channels: number[]): string {
  const pairs = channels.slice(0, 3).map((channel) =>
    Math.round(255 * clamp(channel, 0, 1))
      .toString(16)
      .padStart(2, "0"),
  );
  return `#${pairs.join("")}`;
}

export function fromHex(hex: string): number[] {
  return [1, 3, 5].map((at) => Number((parseInt(hex.slice(at, at + 2), 16) / 255).toFixed(3)));
}

interface Props {
  label: string;
  /** As "#rrggbb". */
  value: string;
  onChange: (hex: string, gesture: number) => unknown;
}

/** The browser's own picker. All that is done while it is open is one step to undo. */
export function ColorField({ label, value, onChange }: Props): JSX.Element {
  const gesture = useRef(0);
  const [picked, setPicked] = useState<string>();
  return (
    <input
      type="color"
      className="nodrag"
      aria-label={label}
      value={picked ?? value}
      onClick={() => {
        gesture.current = newGesture();
      }}
      onChange={({ target: { value: hex } }) => {
        setPicked(hex);
        void Promise.resolve(onChange(hex, gesture.current)).then(() =>
          setPicked((known) => (known === hex ? undefined : known)),
        );
      }}
    />
  );
}
