// The editors that need more room than a node has, for pins and parameters alike.
import type { JSX } from "react";

import type { Json, PinName } from "../api/types";
import type { Input } from "../state/outline";
import { CurveEditor } from "./CurveEditor";
import { readCurve, writeCurve } from "./curves";
import { FileEditor, type FileKind, ImagePreview } from "./FileEditor";
import { JsonField } from "./JsonField";
import { PartsField, partsOf } from "./PinField";

function fileKindOf({ pin }: Input): FileKind | undefined {
  // A text pin of this name may hold a path too.
  const type = pin.name === "mesh" && pin.type === "text" ? "mesh" : pin.type;
  return type === "image" || type === "mesh" || type === "function" ? type : undefined;
}

interface Props {
  /** For a parameter, its name as the node's, and no pin. */
  name: PinName;
  input: Input;
  /** A row of fewer numbers has its editor elsewhere. */
  leastParts: number;
  onChange: (value: Json, gesture?: number) => unknown;
  /** For JSON as it was typed. */
  onText: (text: string) => unknown;
}

export function ValueEditor({
  name,
  input,
  leastParts,
  onChange,
  onText,
}: Props): JSX.Element | undefined {
  const { pin, value } = input;
  const curve = pin.type === "curve" ? readCurve(value) : undefined;
  const [kind, parts] = [fileKindOf(input), partsOf(input)];
  if (curve !== undefined) {
    return (
      <CurveEditor
        points={curve}
        onChange={(points, gesture) => onChange(writeCurve(points, value), gesture)}
      />
    );
  }
  if (kind !== undefined) {
    return (
      <>
        <FileEditor kind={kind} label={`File of ${pin.name}`} value={value} onChange={onChange} />
        {kind === "image" && <ImagePreview input={name} />}
      </>
    );
  }
  if (pin.type === "table") {
    return <JsonField label={`Rows of ${pin.name}`} lines={4} value={value} onCommit={onText} />;
  }
  return parts !== undefined && parts.length >= leastParts ? (
    <PartsField input={input} parts={parts} onChange={onChange} />
  ) : undefined;
}
