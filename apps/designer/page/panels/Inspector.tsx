// The settings of whatever is selected.
import type { JSX } from "react";

import type { Frame } from "../api/types";
import { setFrames } from "../canvas/actions";
import { frameColor } from "../canvas/FrameView";
import { ColorField, isHexColor } from "../editors/ColorField";
import { TextField } from "../editors/TextField";
import { editLive } from "../state/commands";
import type { Graph } from "../state/outline";
import { currentGraph, useStore } from "../state/store";
import { GraphOptions } from "./GraphOptions";
import { NodeInspector } from "./NodeInspector";
import { ParameterInspector } from "./ParameterInspector";
import { StructuresInspector, WorldInspector } from "./WorldInspector";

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
    <>
      {graph !== undefined && !graph.isForeign && <GraphOptions graph={graph} />}
      <WorldInspector />
    </>
  );
}

export function Inspector(): JSX.Element {
  return (
    <div className="inspector">
      <Contents />
    </div>
  );
}
