// A parameter's name, type and limits, and its value if that is no number.
import type { JSX } from "react";

import type { Json, Parameter } from "../api/types";
import { removeSelection } from "../canvas/actions";
import { ColorField, fromHex, toHex } from "../editors/ColorField";
import { JsonField } from "../editors/JsonField";
import { partsOf } from "../editors/PinField";
import { TextField } from "../editors/TextField";
import { ValueEditor } from "../editors/ValueEditor";
import { edit, editLive } from "../state/commands";
import { notify, select } from "../state/store";
import { editOf, firstValues } from "./parameters";

function TypedValue({ parameter }: { parameter: Parameter }): JSX.Element {
  const { name, type } = parameter;
  const value = JSON.parse(parameter.text) as Json;
  const input = { pin: { name, type, description: "" }, value, link: undefined, isUnknown: false };
  const color = type === "color" ? partsOf(input) : undefined;
  const setText = (text: string, gesture = 0): unknown =>
    editLive(editOf({ ...parameter, text }), gesture);
  const set = (changed: Json, gesture?: number): unknown =>
    setText(JSON.stringify(changed), gesture);
  return (
    <>
      {color !== undefined && (
        <ColorField
          label={`Colour of ${name}`}
          value={toHex(color)}
          onChange={(hex, gesture) => set([...fromHex(hex), color[3] ?? 1], gesture)}
        />
      )}
      <ValueEditor
        name={{ node: name, pin: "" }}
        input={input}
        leastParts={2}
        onChange={set}
        onText={setText}
      />
      {type !== "table" && <JsonField label={name} lines={2} value={value} onCommit={setText} />}
    </>
  );
}

export function ParameterInspector({ parameter }: { parameter: Parameter }): JSX.Element {
  const rename = async (newName: string): Promise<void> => {
    if ((await edit({ kind: "renameNode", name: parameter.name, newName })) !== undefined) {
      select({ kind: "parameter", name: newName });
    }
  };
  const isNumber = parameter.type === "number";
  const setType = (type: string): void =>
    void edit(
      editOf({ ...parameter, type, text: JSON.stringify(firstValues[type]), min: null, max: null }),
    );
  const setLimit = (limit: "min" | "max", text: string): unknown => {
    const value = text.trim() === "" ? null : Number(text);
    if (value !== null && !Number.isFinite(value)) {
      notify(`"${text}" is not a number; type one, or nothing for no limit`, true);
      return undefined;
    }
    return edit(editOf({ ...parameter, [limit]: value }));
  };
  return (
    <>
      <TextField label="Name" className="title" value={parameter.name} onCommit={rename} />
      <TextField
        label="Description"
        placeholder="What it does"
        lines={2}
        value={parameter.description}
        onCommit={(description) => edit(editOf({ ...parameter, description }))}
      />
      <div className="fields">
        <select
          aria-label="Type"
          value={parameter.type}
          onChange={(event) => setType(event.target.value)}
        >
          {Object.keys(firstValues).map((type) => (
            <option key={type}>{type}</option>
          ))}
        </select>
        {isNumber &&
          (["min", "max"] as const).map((limit) => (
            <TextField
              key={limit}
              label={limit}
              placeholder={`No ${limit}imum`}
              value={String(parameter[limit] ?? "")}
              onCommit={(text) => setLimit(limit, text)}
            />
          ))}
        <button onClick={removeSelection}>Remove</button>
      </div>
      {isNumber ? (
        <p className="about">A game cannot set it outside these limits.</p>
      ) : (
        <TypedValue parameter={parameter} />
      )}
    </>
  );
}
