// All of a node's pins, with room for the larger editors.
import { Code, RotateCcw, SlidersHorizontal } from "lucide-react";
import { type JSX, useState } from "react";

import type { PinName } from "../api/types";
import { editAndSelect } from "../canvas/actions";
import { colorOfType } from "../canvas/colors";
import { CurveEditor } from "../editors/CurveEditor";
import { readCurve, writeCurve } from "../editors/curves";
import { FileEditor, type FileKind, ImagePreview } from "../editors/FileEditor";
import { IconButton } from "../editors/IconButton";
import { JsonField } from "../editors/JsonField";
import { PartsField, partsOf, PinField } from "../editors/PinField";
import { TextField } from "../editors/TextField";
import { describeReport, formatRange, useReport } from "../pictures/reports";
import { edit, setInput } from "../state/commands";
import type { Graph, GraphNode, Input } from "../state/outline";
import { canLink } from "../state/store";

function fileKindOf({ pin }: Input): FileKind | undefined {
  // A text pin of this name may hold a path too.
  const type = pin.name === "mesh" ? "mesh" : pin.type;
  return type === "image" || type === "mesh" || type === "function" ? type : undefined;
}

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
  const names = [
    ...(canLink("number", type) ? ["x", "y", "z"] : []),
    ...(canLink("vector", type) ? ["position"] : []),
    ...(canLink("constant", type)
      ? [...graph.parameters.map((parameter) => parameter.name), ...graph.constants]
      : []),
  ];
  if (!canLink("constant", type)) {
    return undefined;
  }
  return (
    <select
      className="name-picker"
      aria-label={`Link ${name.pin} to`}
      title="Link it to an axis, a parameter or a block"
      value=""
      onChange={({ target: { value } }) => void setInput(name, value === "." ? 0 : value)}
    >
      <option value="" hidden />
      {typeof (input.value ?? input.pin.default) !== "number" && (
        <option value=".">a number</option>
      )}
      {names.map((option) => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
}

function LargeEditor({ name, input }: { name: PinName; input: Input }): JSX.Element | undefined {
  const [curve, kind, parts] = [
    input.pin.type === "curve" ? readCurve(input.value) : undefined,
    fileKindOf(input),
    partsOf(input),
  ];
  if (curve !== undefined) {
    return (
      <CurveEditor
        points={curve}
        onChange={(points, gesture) => setInput(name, writeCurve(points, input.value), gesture)}
      />
    );
  }
  if (kind !== undefined) {
    return (
      <>
        <FileEditor
          kind={kind}
          label={`File of ${name.pin}`}
          value={input.value}
          onChange={(value) => setInput(name, value)}
        />
        {kind === "image" && <ImagePreview input={name} />}
      </>
    );
  }
  return parts !== undefined && parts.length > 3 ? (
    <PartsField name={name} input={input} parts={parts} />
  ) : undefined;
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
  const canExpose = canLink("constant", pin.type) && typeof (value ?? pin.default) === "number";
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
      {link === undefined && <LargeEditor name={name} input={input} />}
      {showsJson && (
        <JsonField
          label={pin.name}
          lines={2}
          value={value}
          onCommit={(text) => edit({ kind: "setInput", input: name, value: text })}
        />
      )}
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
