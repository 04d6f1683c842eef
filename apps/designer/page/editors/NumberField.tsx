import { type JSX, type KeyboardEvent, type PointerEvent, useRef, useState } from "react";

import type { Pair } from "../api/types";
import { newGesture } from "../state/commands";
import { notify } from "../state/store";
import { classes } from "./classes";
import { clamp, dragged, formatNumber, rangeAround, shareOf } from "./numbers";
import { TextField } from "./TextField";

interface Props {
  label: string;
  value: number;
  /** The gesture is the same throughout a drag. The field shows the value until the result settles. */
  onChange: (value: number, gesture: number) => unknown;
  /** Takes what is typed if it is no number. Without it, that is refused. */
  onText?: (text: string) => unknown;
  usual?: Pair;
  limits?: Pair;
  isWhole?: boolean;
  isDefault?: boolean;
  hidesLabel?: boolean;
}

interface Drag {
  gesture: number;
  start: number;
  range: Pair;
  lastX: number;
  pixels: number;
  hasMoved: boolean;
  sent: unknown;
}

/** Drag it sideways, with Shift for fine steps; or click it and type. */
export function NumberField(props: Props): JSX.Element {
  const {
    label,
    value,
    onChange,
    onText,
    usual,
    limits = [-Infinity, Infinity],
    isWhole = false,
  } = props;
  const [isTyping, setIsTyping] = useState(false);
  const [draggedValue, setDraggedValue] = useState<number>();
  const drag = useRef<Drag>(undefined);
  const shown = draggedValue ?? value;
  const fit = (number: number): number => clamp(isWhole ? Math.round(number) : number, ...limits);

  if (isTyping) {
    const commit = (text: string): unknown => {
      const number = Number(text);
      if (text.trim() !== "" && Number.isFinite(number)) {
        return onChange(number, 0);
      }
      if (onText === undefined) {
        notify(`"${text}" is not a number; type one such as 2.5`, true);
      }
      return onText?.(text.trim());
    };
    return (
      <TextField
        autoFocus
        label={label}
        value={String(value)}
        onCommit={commit}
        onEnd={() => setIsTyping(false)}
      />
    );
  }

  const onPointerDown = (event: PointerEvent): void => {
    if (event.button === 0) {
      event.currentTarget.setPointerCapture(event.pointerId);
      const range = usual !== undefined && usual[0] < usual[1] ? usual : rangeAround(value);
      drag.current = {
        gesture: newGesture(),
        start: value,
        range,
        lastX: event.clientX,
        pixels: 0,
        hasMoved: false,
        sent: undefined,
      };
    }
  };
  const onPointerMove = (event: PointerEvent): void => {
    const current = drag.current;
    if (
      current === undefined ||
      (!current.hasMoved && Math.abs(event.clientX - current.lastX) < 3)
    ) {
      return;
    }
    current.hasMoved = true;
    current.pixels += (event.clientX - current.lastX) * (event.shiftKey ? 0.1 : 1);
    current.lastX = event.clientX;
    const next = fit(dragged(current.start, current.pixels, current.range));
    if (next !== shown) {
      setDraggedValue(next);
      current.sent = onChange(next, current.gesture);
    }
  };
  const endDrag = (isClick: boolean): void => {
    const ended = drag.current;
    drag.current = undefined;
    setIsTyping(isClick && ended?.hasMoved === false);
    void Promise.resolve(ended?.sent).then(() =>
      setDraggedValue((known) => (drag.current === undefined ? undefined : known)),
    );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (direction !== undefined) {
      onChange(
        fit(
          isWhole ? value + direction : dragged(value, 3 * direction, usual ?? rangeAround(value)),
        ),
        0,
      );
    }
    if (direction !== undefined || event.key === "Enter") {
      setIsTyping(direction === undefined);
      event.preventDefault();
      event.stopPropagation();
    }
  };

  return (
    <div
      className={classes({
        number: true,
        nodrag: true,
        "is-default": props.isDefault === true && draggedValue === undefined,
      })}
      role="spinbutton"
      aria-label={label}
      aria-valuenow={shown}
      tabIndex={0}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onPointerUp={() => endDrag(true)}
      onPointerCancel={() => endDrag(false)}
      onKeyDown={onKeyDown}
    >
      {usual !== undefined && (
        <i style={{ width: `${100 * clamp(shareOf(shown, usual), 0, 1)}%` }} />
      )}
      {props.hidesLabel !== true && <label>{label}</label>}
      <span>{formatNumber(shown)}</span>
    </div>
  );
}
