import {
  Handle,
  type NodeProps,
  Position,
  useStore as useFlowStore,
  useUpdateNodeInternals,
} from "@xyflow/react";
import { CornerDownRight } from "lucide-react";
import { type JSX, memo, useEffect, useRef } from "react";

import type { Output } from "../api/types";
import { classes } from "../editors/classes";
import { PinField } from "../editors/PinField";
import { describeReport, useReport } from "../pictures/reports";
import { Thumbnail } from "../pictures/Thumbnail";
import type { GraphNode } from "../state/outline";
import { enterCall, useStore } from "../state/store";
import { colorOfType } from "./colors";
import { idOf, type NodeElement } from "./elements";
import { geometryOf, type InputRow, rowHeight, type Socket } from "./geometry";

function SocketView({ socket }: { socket: Socket }): JSX.Element {
  const color = colorOfType(socket.type);
  return (
    <Handle
      id={idOf(socket.pin)}
      type={socket.isInput ? "target" : "source"}
      position={socket.isInput ? Position.Left : Position.Right}
      className="socket"
      title={`${socket.pin}: ${socket.type}`}
      data-pin={socket.pin}
      style={{ top: socket.y, borderColor: color, background: socket.isLinked ? color : undefined }}
    />
  );
}

function OutputRow({ node, output }: { node: string; output: Output }): JSX.Element {
  const isProbed = useStore(({ probe }) => probe?.node === node && probe.pin === output.name);
  return (
    <div className="row output">
      <button
        className={classes({ nodrag: true, "is-on": isProbed })}
        title="Show this output in the slice"
        onClick={() => useStore.setState({ probe: { node, pin: output.name }, tab: "slice" })}
      >
        {output.name}
      </button>
    </div>
  );
}

function InputRowView({ node, row }: { node: GraphNode; row: InputRow }): JSX.Element {
  const { pin } = row.input;
  const isWrong = node.problems.some((problem) => problem.pin === pin.name);
  return (
    <div
      className={classes({ row: true, "is-wrong": isWrong })}
      style={{ height: row.height }}
      title={pin.description}
      data-input={pin.name}
    >
      <PinField node={node} input={row.input} isTall={row.height > rowHeight} />
    </div>
  );
}

function Picture({ node }: { node: GraphNode }): JSX.Element {
  const { range, time, state } = describeReport(useReport(node.name));
  return (
    <div className="picture" onDoubleClick={() => useStore.setState({ tab: "slice" })}>
      <Thumbnail node={node.name} />
      <div className="figures">
        <span title="Its range in the chosen box">{range}</span>
        <span title="Its share of generating the chosen box">
          {state === "skipped" ? "skipped" : time}
        </span>
      </div>
    </div>
  );
}

function Body({ node }: { node: GraphNode }): JSX.Element {
  const { hasThumbnail, rows } = geometryOf(node);
  return (
    <>
      {hasThumbnail && <Picture node={node} />}
      <div className="rows">
        {node.outputs.length > 1 &&
          node.outputs.map((output) => (
            <OutputRow key={output.name} node={node.name} output={output} />
          ))}
        {rows.map((row) => (
          <InputRowView key={row.input.pin.name} node={node} row={row} />
        ))}
      </div>
      <div className="messages">
        {node.problems.map((problem) => (
          <p key={problem.pin} className={problem.isError ? "error" : "warning"}>
            {problem.message}
          </p>
        ))}
        {node.hasErrorInside && <p className="error">There is an error inside.</p>}
      </div>
    </>
  );
}

export const NodeView = memo(function NodeView({
  id,
  data: { node, color },
  selected,
}: NodeProps<NodeElement>): JSX.Element {
  // From afar, text cannot be read and many nodes are in view, so less and less of each is drawn.
  const isFar = useFlowStore((flow) => flow.transform[2] < 0.3);
  const isTiny = useFlowStore((flow) => flow.transform[2] < 0.14);
  const isSkipped = useReport(node.name)?.state === "skipped";
  const { sockets, hasThumbnail } = geometryOf(node);

  // React Flow measures sockets anew only when a node's size changes.
  const updateNodeInternals = useUpdateNodeInternals();
  const socketPlaces = sockets.map((socket) => `${socket.pin}@${socket.y}`).join();
  const measuredPlaces = useRef(socketPlaces);
  useEffect(() => {
    if (measuredPlaces.current !== socketPlaces) {
      measuredPlaces.current = socketPlaces;
      updateNodeInternals(id);
    }
  }, [id, socketPlaces, updateNodeInternals]);

  const className = classes({
    node: true,
    "is-far": isFar,
    "is-selected": selected,
    "is-skipped": isSkipped,
    "is-unused": !node.isUsed && node.outputs.length > 0,
    "is-bypassed": node.isBypassed,
    "has-error": node.hasErrorInside || node.problems.some((problem) => problem.isError),
  });
  return (
    <div className={className} data-node={node.name} style={{ color }}>
      <header title={node.kind?.description} onDoubleClick={() => enterCall(node.name)}>
        <strong>{node.name}</strong>
        <small>{node.isBypassed ? `${node.type}, bypassed` : node.type}</small>
        {node.function !== "" && (
          <button
            className="icon nodrag"
            title="Enter the function"
            onClick={(event) => {
              event.stopPropagation();
              enterCall(node.name);
            }}
          >
            <CornerDownRight />
          </button>
        )}
      </header>
      {!isFar && <Body node={node} />}
      {isFar && !isTiny && hasThumbnail && <Thumbnail node={node.name} />}
      {sockets.map((socket) => (
        <SocketView key={`${String(socket.isInput)}${socket.pin}`} socket={socket} />
      ))}
    </div>
  );
});
