// The settings of whatever is selected.
import type { JSX } from "react";

import type { Frame, Parameter } from "../api/types";
import { removeSelection, setFrames } from "../canvas/actions";
import { frameColor } from "../canvas/FrameView";
import { ColorField, isHexColor } from "../editors/ColorField";
import { TextField } from "../editors/TextField";
import { edit, editLive } from "../state/commands";
import type { Graph } from "../state/outline";
import { currentGraph, notify, select, useStore } from "../state/store";
import { NodeInspector } from "./NodeInspector";
import { editOf } from "./parameters";
import { StructuresInspector, WorldInspector } from "./WorldInspector";

function ParameterInspector({ parameter }: { parameter: Parameter }): JSX.Element {
  const rename = async (newName: string): Promise<void> => {
    if ((await edit({ kind: "renameNode", name: parameter.name, newName })) !== undefined) {
      select({ kind: "parameter", name: newName });
    }
  };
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
        {(["min", "max"] as const).map((limit) => (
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
      <p className="about">A game cannot set it outside these limits.</p>
    </>
  );
}

function FrameInspector({ graph, frame }: { graph: Graph; frame: Frame }): JSX.Element {
  const changed = (change: Partial<Frame>): Frame[] =>
    graph.frames.map((other) => (other === frame ? { ...frame, ...change } : other));
  return (
    <>
      <h3>Frame</h3>
      <TextField
        label="Comment"
        lines={4}
        value={frame.text}
        onCommit={(text) => setFrames(changed({ text }))}
      />
      <div className="fields">
        <label>Colour</label>
        <ColorField
          label="Colour"
          value={isHexColor(frame.color) ? frame.color : frameColor}
          onChange={(color, gesture) =>
            editLive({ kind: "setLayout", positions: {}, frames: changed({ color }) }, gesture)
          }
        />
      </div>
    </>
  );
}

function Contents(): JSX.Element {
  const selection = useStore((state) => state.selection);
  const graph = useStore(currentGraph);
  const names = selection.kind === "nodes" ? selection.names : [];
  const node = names.length === 1 ? graph?.byName.get(names[0] ?? "") : undefined;
  const frame = selection.kind === "frame" ? graph?.frames[selection.index] : undefined;
  const parameter =
    selection.kind === "parameter"
      ? graph?.parameters.find(({ name }) => name === selection.name)
      : undefined;
  if (graph !== undefined && node !== undefined) {
    return <NodeInspector key={node.name} graph={graph} node={node} />;
  }
  if (graph !== undefined && frame !== undefined) {
    return <FrameInspector graph={graph} frame={frame} />;
  }
  if (parameter !== undefined) {
    return <ParameterInspector key={parameter.name} parameter={parameter} />;
  }
  if (selection.kind === "structures") {
    return <StructuresInspector key={selection.pass} pass={selection.pass} />;
  }
  return names.length > 1 ? (
    <p className="about">{names.length} nodes are selected.</p>
  ) : (
    <WorldInspector />
  );
}

export function Inspector(): JSX.Element {
  return (
    <div className="inspector">
      <Contents />
    </div>
  );
}
