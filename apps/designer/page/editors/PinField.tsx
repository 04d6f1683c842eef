// An input's value, in the one row that it has on its node.
import { X } from "lucide-react";
import type { JSX } from "react";

import type { Json, PinName } from "../api/types";
import { isFormula } from "../canvas/geometry";
import { setInput } from "../state/commands";
import { type GraphNode, type Input, isAsset, parameterIn } from "../state/outline";
import { takesLinks } from "../state/store";
import { ColorField, fromHex, toHex } from "./ColorField";
import { CurveSketch } from "./CurveEditor";
import { readCurve } from "./curves";
import { fileOf } from "./FileEditor";
import { FormulaEditor } from "./FormulaEditor";
import { IconButton } from "./IconButton";
import { NumberField } from "./NumberField";
import { TextField } from "./TextField";

const partCounts: Record<string, number | undefined> = {
  vector2: 2,
  range: 2,
  vector: 3,
  color: 4,
  rotation: 4,
  box: 6,
  transform: 10,
};

/** The numbers of a pin that has several. One number stands for all the parts. */
export function partsOf({ pin, value }: Input): number[] | undefined {
  const shown = value ?? pin.default;
  if (Array.isArray(shown) && !isAsset(pin.type)) {
    const parts = shown.flat();
    return parts.every((part) => typeof part === "number") ? parts : undefined;
  }
  const count = partCounts[pin.type];
  if (count === undefined || typeof shown !== "number") {
    return undefined;
  }
  return Array.from({ length: count }, (_, part) =>
    pin.type === "color" && part === 3 ? 1 : shown,
  );
}

interface PartsProps {
  input: Input;
  parts: number[];
  onChange: (parts: number[], gesture: number) => unknown;
}

export function PartsField({ input, parts, onChange }: PartsProps): JSX.Element {
  return (
    <div className="parts">
      {parts.map((part, index) => (
        <NumberField
          key={index}
          label={`${input.pin.name} ${index + 1}`}
          hidesLabel
          value={part}
          usual={input.pin.usual}
          isDefault={input.value === undefined}
          onChange={(value, gesture) =>
            onChange(
              parts.map((old, other) => (other === index ? value : old)),
              gesture,
            )
          }
        />
      ))}
    </div>
  );
}

function ValueField({ name, input }: { name: PinName; input: Input }): JSX.Element | undefined {
  const { pin, value } = input;
  const shown: Json | undefined = value ?? pin.default;
  const parts = partsOf(input);
  if (pin.choices !== undefined) {
    const chosen = typeof shown === "string" ? shown.toLowerCase() : "";
    return (
      <select
        className="nodrag"
        aria-label={pin.name}
        value={chosen}
        onChange={(event) => void setInput(name, event.target.value)}
      >
        {[...new Set([...pin.choices, chosen])].map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }
  if (pin.type === "text") {
    return (
      <TextField
        label={pin.name}
        value={typeof shown === "string" ? shown : ""}
        onCommit={(text) => setInput(name, text)}
      />
    );
  }
  const linked = typeof shown === "string" && takesLinks(pin.type) ? shown : parameterIn(value);
  if (linked !== undefined) {
    return (
      <span className={value === undefined ? "chip is-default" : "chip"}>
        <span>{linked}</span>
        {value !== undefined && (
          <IconButton
            icon={X}
            label={`Unlink ${pin.name}`}
            onClick={() => void setInput(name, undefined)}
          />
        )}
      </span>
    );
  }
  if (parts !== undefined && pin.type === "color") {
    return (
      <ColorField
        label={pin.name}
        value={toHex(parts)}
        onChange={(hex, gesture) => setInput(name, [...fromHex(hex), parts[3] ?? 1], gesture)}
      />
    );
  }
  if (parts !== undefined && parts.length <= 3) {
    return (
      <PartsField
        input={input}
        parts={parts}
        onChange={(all, gesture) => setInput(name, all, gesture)}
      />
    );
  }
  return value === undefined ? undefined : (
    <span className="summary">{fileOf(value) || JSON.stringify(value).slice(0, 40)}</span>
  );
}

interface Props {
  node: GraphNode;
  input: Input;
  /** Whether there is room for a curve or several lines of text. */
  isTall?: boolean;
}

export function PinField({ node, input, isTall = false }: Props): JSX.Element {
  const { pin, value, link } = input;
  const name = { node: node.name, pin: pin.name };
  const shown = value ?? pin.default;
  const text = typeof shown === "string" ? shown : "";
  const curve = pin.type === "curve" ? readCurve(value) : undefined;
  if (link !== undefined) {
    return <label className="is-linked">{pin.name}</label>;
  }
  if (isFormula(input)) {
    return <FormulaEditor value={text} onCommit={(formula) => setInput(name, formula)} />;
  }
  if (isTall && pin.type === "text") {
    return (
      <TextField
        label={pin.name}
        lines={1}
        className="note"
        value={text}
        onCommit={(note) => setInput(name, note)}
      />
    );
  }
  if (isTall && curve !== undefined) {
    return <CurveSketch points={curve} />;
  }
  if (
    (typeof shown === "number" || typeof shown === "boolean") &&
    partsOf(input) === undefined &&
    takesLinks(pin.type)
  ) {
    return (
      <NumberField
        label={pin.name}
        value={Number(shown)}
        usual={pin.usual}
        isWhole={pin.type === "integer" || pin.type === "material"}
        isDefault={value === undefined}
        onChange={(number, gesture) => setInput(name, number, gesture)}
        onText={(typed) => setInput(name, typed === "" ? undefined : typed)}
      />
    );
  }
  return (
    <>
      <label>{pin.name}</label>
      <ValueField name={name} input={input} />
    </>
  );
}
