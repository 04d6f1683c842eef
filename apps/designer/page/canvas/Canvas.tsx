// One graph, as nodes and wires.
import {
  Background,
  getViewportForBounds,
  MiniMap,
  type NodeChange,
  ReactFlow,
  ReactFlowProvider,
  SelectionMode,
  useReactFlow,
  type Viewport,
} from "@xyflow/react";
import {
  type JSX,
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";

import type { Pair, PinName } from "../api/types";
import type { Graph } from "../state/outline";
import { nothingSelected, select, selectedNodes, selectNodes, useStore } from "../state/store";
import { CanvasTools } from "./CanvasTools";
import {
  type Element,
  elementOf,
  elementOfFrame,
  pinOf,
  type WireElement,
  wiresOf,
} from "./elements";
import { FrameView } from "./FrameView";
import { headerHeight, nodeWidth } from "./geometry";
import { boundsOf, positionsOf } from "./layout";
import { NodeSearch, type SearchRequest } from "./NodeSearch";
import { NodeView } from "./NodeView";
import { useDragging } from "./useDragging";
import { useKeys } from "./useKeys";
import { pointerOf, useWiring } from "./useWiring";

const nodeTypes = { node: NodeView, frame: FrameView };
const panButtons = [1, 2];
const selectionKeys = ["Shift", "Control", "Meta"];
const leastZoom = 0.03;

/** By graph, so that each is found as it was left. */
const viewports = new Map<string, Viewport>();

/** A large graph starts with its outputs in view, at a size that can be read. */
function firstViewport(graph: Graph, width: number, height: number): Viewport {
  const positions = positionsOf(graph);
  const whole = getViewportForBounds(
    boundsOf(graph.nodes, positions),
    width,
    height,
    leastZoom,
    1,
    0.1,
  );
  const last = graph.nodes.find((node) => node.isUsed && node.outputs.length === 0);
  if (whole.zoom >= 0.15 || last === undefined) {
    return whole;
  }
  const [[x, y], zoom] = [positions.get(last.name) ?? [0, 0], 0.6];
  return { x: width - (x + 1.3 * nodeWidth) * zoom, y: height / 2 - y * zoom, zoom };
}

function takeSelection(changes: NodeChange<Element>[]): void {
  const chosen = changes
    .filter((change) => change.type === "select")
    .filter((change) => change.id.startsWith("n"));
  const names = new Set(selectedNodes());
  for (const { id, selected } of chosen) {
    names[selected ? "add" : "delete"](pinOf(id, "").node);
  }
  if (chosen.length > 0) {
    selectNodes([...names]);
  }
}

function colorInMinimap(element: Element): string {
  if (element.type === "frame") {
    return "#ffffff14";
  }
  return element.data.node.problems.some((problem) => problem.isError)
    ? "var(--error)"
    : element.data.color;
}

function Flow({ graph, area }: { graph: Graph; area: HTMLElement }): JSX.Element {
  const flow = useReactFlow<Element, WireElement>();
  const kinds = useStore((state) => state.library.kinds);
  const selection = useStore((state) => state.selection);
  const reveal = useStore((state) => state.reveal);
  const [request, setRequest] = useState<SearchRequest>();
  const [startViewport] = useState(
    () => viewports.get(graph.id) ?? firstViewport(graph, area.clientWidth, area.clientHeight),
  );
  const lastPointer = useRef<Pair>(undefined);
  const { positions, frames, wireUnder, onChanges, onDrag } = useDragging(graph);

  const middleOfArea = useCallback((): Pair => {
    const { left, top, width, height } = area.getBoundingClientRect();
    return [left + (width - nodeWidth) / 2, top + height / 3];
  }, [area]);
  const toGraph = useCallback(
    ([x, y]: Pair): Pair => {
      const place = flow.screenToFlowPosition({ x, y });
      return [place.x, place.y];
    },
    [flow],
  );
  const search = useCallback(
    (pointer: Pair, ends: { from?: PinName; to?: PinName } = {}): void => {
      const [x, y] = toGraph(pointer);
      // The new node's pin comes to lie where the wire was dropped.
      const left =
        ends.to === undefined ? x : x - (ends.from === undefined ? nodeWidth : nodeWidth / 2);
      setRequest({ pointer, position: [left, y - headerHeight / 2], ...ends });
    },
    [toGraph],
  );
  const wiring = useWiring(graph, search);
  useKeys(
    useMemo(() => {
      const pointer = (): Pair => lastPointer.current ?? middleOfArea();
      return { place: () => toGraph(pointer()), search: () => search(pointer()) };
    }, [middleOfArea, search, toGraph]),
  );

  useEffect(() => {
    if (reveal !== undefined) {
      const nodes = graph.nodes.filter((node) => reveal.length === 0 || reveal.includes(node.name));
      const bounds = boundsOf(nodes, positionsOf(graph));
      void flow.setViewport(
        getViewportForBounds(bounds, area.clientWidth, area.clientHeight, leastZoom, 1, 0.1),
      );
      useStore.setState({ reveal: undefined });
    }
  }, [area, flow, graph, reveal]);

  const elements = useMemo(() => {
    const chosen = new Set(selection.kind === "nodes" ? selection.names : []);
    return [
      ...frames.map((frame, index) =>
        elementOfFrame(frame, index, selection.kind === "frame" && selection.index === index),
      ),
      ...graph.nodes.map((node) =>
        elementOf(node, positions.get(node.name) ?? [0, 0], chosen.has(node.name), kinds),
      ),
    ];
  }, [frames, graph, kinds, positions, selection]);
  const marked = wireUnder ?? (selection.kind === "wire" ? selection.input : undefined);
  const wires = useMemo(() => wiresOf(graph, marked), [graph, marked]);

  return (
    <>
      <ReactFlow<Element, WireElement>
        nodes={elements}
        edges={wires}
        nodeTypes={nodeTypes}
        {...wiring}
        onNodesChange={(changes) => {
          takeSelection(changes);
          onChanges(changes);
        }}
        onNodeDrag={(event, _node, dragged) => onDrag(pointerOf(event), dragged)}
        onEdgeClick={(_event, { data }) =>
          select(data === undefined ? nothingSelected : { kind: "wire", input: data.to })
        }
        onEdgeDoubleClick={(event, { data }) => search([event.clientX, event.clientY], data)}
        onPaneClick={() => select(nothingSelected)}
        onPaneContextMenu={(event) => {
          event.preventDefault();
          search([event.clientX, event.clientY]);
        }}
        onDoubleClick={({ target, clientX, clientY }) => {
          if (target instanceof HTMLElement && target.classList.contains("react-flow__pane")) {
            search([clientX, clientY]);
          }
        }}
        onPointerMove={(event) => {
          lastPointer.current = [event.clientX, event.clientY];
        }}
        onMoveEnd={(_event, viewport) => viewports.set(graph.id, viewport)}
        defaultViewport={startViewport}
        minZoom={leastZoom}
        maxZoom={2}
        onlyRenderVisibleElements
        selectionOnDrag
        selectionMode={SelectionMode.Partial}
        panOnDrag={panButtons}
        multiSelectionKeyCode={selectionKeys}
        selectionKeyCode={null}
        deleteKeyCode={null}
        zoomOnDoubleClick={false}
        connectOnClick={false}
        elevateNodesOnSelect={false}
        connectionRadius={14}
        colorMode="dark"
        attributionPosition="bottom-left"
      >
        <Background gap={24} size={1.5} color="#2b303a" bgColor="var(--canvas)" />
        {graph.nodes.length > 0 && (
          <MiniMap<Element>
            pannable
            zoomable
            nodeColor={colorInMinimap}
            maskColor="#0c0e12a0"
            bgColor="var(--panel)"
          />
        )}
      </ReactFlow>
      {graph.nodes.length === 0 && (
        <p className="hint">Double-click to add a node. A world needs an output.</p>
      )}
      <CanvasTools
        onAdd={(pointer) => setRequest({ pointer, position: toGraph(middleOfArea()) })}
        middle={() => toGraph(middleOfArea())}
      />
      {request !== undefined && (
        <NodeSearch graph={graph} request={request} onClose={() => setRequest(undefined)} />
      )}
    </>
  );
}

export function Canvas({ graph }: { graph: Graph }): JSX.Element {
  const reference = useRef<HTMLDivElement>(null);
  const [area, setArea] = useState<HTMLElement | null>(null);
  useLayoutEffect(() => setArea(reference.current), []);
  return (
    <div className="canvas" ref={reference}>
      <ReactFlowProvider key={graph.id}>
        {area !== null && <Flow graph={graph} area={area} />}
      </ReactFlowProvider>
    </div>
  );
}
