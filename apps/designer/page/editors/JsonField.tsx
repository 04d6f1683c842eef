import type { JSX } from "react";

import type { Json } from "../api/types";
import { TextField } from "./TextField";

interface Props {
  label: string;
  value: Json | undefined;
  lines: number;
  /** The draft parses the text, and says what is wrong with it. */
  onCommit: (text: string) => unknown;
}

/** For whatever has no editor of its own. */
export function JsonField({ label, value, lines, onCommit }: Props): JSX.Element {
  const text = value === undefined ? "" : JSON.stringify(value);
  return (
    <TextField
      label={`${label} as JSON`}
      className="json"
      lines={lines}
      placeholder="JSON"
      value={text}
      onCommit={(typed) => onCommit(typed.trim())}
    />
  );
}
