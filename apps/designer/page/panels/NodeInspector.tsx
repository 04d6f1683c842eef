// All of a node's pins, with room for the larger editors.
import { Code, RotateCcw, SlidersHorizontal } from "lucide-react";
import { type JSX, useState } from "react";

import type { PinName } from "../api/types";
import { editAndSelect } from "../canvas/actions";
import { colorOfType } from "../canvas/colors";
import { IconButton } from "../editors/IconButton";
import { JsonField } from "../editors/JsonField";
import { partsOf, PinField } from "../editors/PinField";
import { TextField } from "../editors/TextField";
import { ValueEditor } from "../editors/ValueEditor";
import { describeReport, formatRange, useReport } from "../pictures/reports";
import { edit, setInput } from "../state/commands";
import { type Graph, type GraphNode, type Input, isAsset, parameterIn } from "../state/outline";
import { canLink } from "../state/store";

/** What a pin may be linked to without a wire. */
function NamePicker({
  graph,
  name,
  input,
}: {
  graph: Graph;
  name: PinName;
  input: Input;
}): JSX.Element | undefined {
  const { type } = input.pin;
  const takesNumbers = canLink("constant", type);
  const names = [
    ...(canLink("number", type) ? ["x", "y", "z"] : []),
    ...(canLink("vector", type) ? ["position"] : []),
    ...graph.parameters
      .filter((parameter) =>
        canLink(parameter.type === "number" ? "constant" : parameter.type, type),
      )
      .map((parameter) => parameter.name),
    ...(takesNumbers ? graph.constants : []),
  ];
  if (!takesNumbers && names.length === 0) {
    return undefined;
  }
  const choose = (chosen: string): Promise<unknown> =>
    chosen === "."
      ? setInput(name, 0)
      : setInput(name, isAsset(type) ? { parameter: chosen } : chosen);
  return (
    <select
      className="name-picker"
      aria-label={`Link ${name.pin} to`}
      title="Link it to an axis, a parameter or a block"
      value=""
      onChange={({ target: { value } }) => void choose(value)}
    >
      <option value="" hidden />
      {takesNumbers && typeof (input.value ?? input.pin.default) !== "number" && (
        <option value=".">a number</option>
      )}
      {names.map((option) => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
}

function InputEditor({
  graph,
  node,
  input,
}: {
  graph: Graph;
  node: GraphNode;
  input: Input;
}): JSX.Element {
  const [showsJson, setShowsJson] = useState(false);
  const { pin, value, link } = input;
  const name = { node: node.name, pin: pin.name };
  const problem = node.problems.find((other) => other.pin === pin.name);
  const hasOwnValue = link === undefined && parameterIn(value) === undefined;
  const canExpose = isAsset(pin.type)
    ? hasOwnValue && value !== undefined
    : partsOf(input) !== undefined ||
      (canLink("constant", pin.type) && typeof (value ?? pin.default) === "number");
  const setText = (text: string): unknown => edit({ kind: "setInput", input: name, value: text });
  return (
    <div className="input-editor" data-input={pin.name}>
      <div className="fields">
        <i
          className="dot"
          title={pin.type}
          style={{ background: canLink("any", pin.type) ? colorOfType(pin.type) : "transparent" }}
        />
        <div className="row">
          <PinField node={node} input={input} />
          {link !== undefined && <span className="summary">← {link.node}</span>}
        </div>
        <NamePicker graph={graph} name={name} input={input} />
        <IconButton
          icon={SlidersHorizontal}
          label={`Expose ${pin.name} as a parameter`}
          disabled={!canExpose}
          onClick={() => void edit({ kind: "exposeInput", input: name })}
        />
        <IconButton
          icon={Code}
          label={`Edit ${pin.name} as JSON`}
          isOn={showsJson}
          onClick={() => setShowsJson(!showsJson)}
        />
        <IconButton
          icon={RotateCcw}
          label={`${input.isUnknown ? "Remove" : "Reset"} ${pin.name}`}
          disabled={value === undefined}
          onClick={() => void setInput(name, undefined)}
        />
      </div>
      {hasOwnValue && (
        <ValueEditor
          name={name}
          input={input}
          leastParts={4}
          onChange={(changed, gesture) => setInput(name, changed, gesture)}
          onText={setText}
        />
      )}
      {showsJson && <JsonField label={pin.name} lines={2} value={value} onCommit={setText} />}
      {problem === undefined ? (
        <p className="about">{pin.description}</p>
      ) : (
        <p className={problem.isError ? "error" : "warning"}>{problem.message}</p>
      )}
    </div>
  );
}

export function NodeInspector({ graph, node }: { graph: Graph; node: GraphNode }): JSX.Element {
  const report = useReport(node.name);
  const { time, state } = describeReport(report);
  return (
    <>
      <div className="fields">
        <TextField
          label="Name"
          className="title"
          value={node.name}
          onCommit={(newName) => editAndSelect({ kind: "renameNode", name: node.name, newName })}
        />
        <small>{node.type}</small>
      </div>
      <p className="about">{node.kind?.description.replaceAll("`", "")}</p>
      {node.inputs.map((input) => (
        <InputEditor key={input.pin.name} graph={graph} node={node} input={input} />
      ))}
      {report !== undefined && (
        <>
          <h3>In the chosen box</h3>
          <dl>
            <dt>State</dt>
            <dd>{[state, time].filter(Boolean).join(", ")}</dd>
            {report.ranges.flatMap((range, index) => [
              <dt key={`name ${index}`}>{node.outputs[index]?.name ?? "value"}</dt>,
              <dd key={`range ${index}`}>{formatRange(range)}</dd>,
            ])}
          </dl>
        </>
      )}
    </>
  );
}
