// The world's graphs and passes, and the parameters of the current graph.
import {
  ArrowDown,
  ArrowUp,
  Braces,
  Filter,
  Layers2,
  type LucideIcon,
  Plus,
  Settings2,
  Trash2,
  TreePine,
  Workflow,
} from "lucide-react";
import type { JSX, ReactNode } from "react";

import type { Edit, Parameter } from "../api/types";
import { classes } from "../editors/classes";
import { IconButton } from "../editors/IconButton";
import { NumberField } from "../editors/NumberField";
import { edit, editLive } from "../state/commands";
import { type Graph, valueAt } from "../state/outline";
import { currentGraph, openGraph, select, type Selection, useStore } from "../state/store";
import { editOf, sliderRangeOf } from "./parameters";

function inspect(selection: Selection): void {
  select(selection);
  useStore.setState({ tab: "inspector" });
}

interface ItemProps {
  icon: LucideIcon;
  title: string;
  isOn: boolean;
  hasError?: boolean;
  onClick: () => void;
  children?: ReactNode;
}

function Item({ icon: Icon, title, isOn, hasError, onClick, children }: ItemProps): JSX.Element {
  return (
    <li className={classes({ "is-on": isOn, "has-error": hasError })}>
      <button onClick={onClick}>
        <Icon /> <span>{title}</span>
      </button>
      {isOn && children}
    </li>
  );
}

function GraphItem({ graph, children }: { graph: Graph; children?: ReactNode }): JSX.Element {
  const isOn = useStore(
    (state) => currentGraph(state) === graph && state.selection.kind !== "structures",
  );
  const icon = { generator: Workflow, pass: Layers2, condition: Filter, function: Braces }[
    graph.role
  ];
  return (
    <Item
      icon={icon}
      title={graph.title}
      isOn={isOn}
      hasError={graph.hasError}
      onClick={() => openGraph(graph.id)}
    >
      {children}
    </Item>
  );
}

/** Makes an edit of the passes, and then shows the one at that place. */
async function editPasses(change: Edit, shown: number): Promise<void> {
  if ((await edit(change)) !== undefined) {
    const graph = useStore
      .getState()
      .outline.graphs.find(({ role, pass }) => role === "pass" && pass === shown);
    if (graph === undefined) {
      inspect({ kind: "structures", pass: shown });
    } else {
      openGraph(graph.id);
    }
  }
}

function PassItems({ pass, count }: { pass: number; count: number }): JSX.Element {
  const graphs = useStore((state) => state.outline.graphs).filter((graph) => graph.pass === pass);
  const isInspected = useStore(
    ({ selection }) => selection.kind === "structures" && selection.pass === pass,
  );
  const [own, condition] = ["pass", "condition"].map((role) =>
    graphs.find((graph) => graph.role === role),
  );
  const move = (to: number) => () => void editPasses({ kind: "movePass", pass, to }, to);
  const tools = (
    <>
      <IconButton
        icon={ArrowUp}
        label="Run it earlier"
        disabled={pass === 0}
        onClick={move(pass - 1)}
      />
      <IconButton
        icon={ArrowDown}
        label="Run it later"
        disabled={pass === count - 1}
        onClick={move(pass + 1)}
      />
      <IconButton
        icon={Trash2}
        label="Remove the pass"
        disabled={count === 1}
        onClick={() => void editPasses({ kind: "removePass", pass }, Math.max(pass - 1, 0))}
      />
    </>
  );
  if (own !== undefined) {
    return <GraphItem graph={own}>{tools}</GraphItem>;
  }
  return (
    <>
      <Item
        icon={TreePine}
        title={`Pass ${pass + 1}`}
        isOn={isInspected}
        onClick={() => inspect({ kind: "structures", pass })}
      >
        {tools}
      </Item>
      {condition !== undefined && <GraphItem graph={condition} />}
    </>
  );
}

function ParameterRow({ parameter }: { parameter: Parameter }): JSX.Element {
  const { name, value, min, max, isWhole, description } = parameter;
  return (
    <div className="fields" title={description}>
      {parameter.type !== "number" ? (
        <button className="typed-parameter" onClick={() => inspect({ kind: "parameter", name })}>
          <span>{name}</span> <small>{parameter.type}</small>
        </button>
      ) : (
        <NumberField
          label={name}
          value={value}
          usual={sliderRangeOf(parameter)}
          limits={[min ?? -Infinity, max ?? Infinity]}
          isWhole={isWhole}
          onChange={(number, gesture) => editLive(editOf({ ...parameter, value: number }), gesture)}
        />
      )}
      <IconButton
        icon={Settings2}
        label={`Settings of ${name}`}
        onClick={() => inspect({ kind: "parameter", name })}
      />
    </div>
  );
}

async function addParameter(graph: Graph): Promise<void> {
  const taken = new Set(
    [...graph.nodes, ...graph.parameters].map(({ name }) => name.toLowerCase()),
  );
  let name = "parameter";
  for (let number = 2; taken.has(name); number++) {
    name = `parameter_${number}`;
  }
  if ((await edit({ kind: "setParameter", name, value: 1, description: "" })) !== undefined) {
    inspect({ kind: "parameter", name });
  }
}

export function Sidebar(): JSX.Element {
  const { graphs, settings, isTiles } = useStore((state) => state.outline);
  const current = useStore(currentGraph);
  const passes = valueAt(settings, "passes");
  const count = Array.isArray(passes) ? passes.length : 0;
  const itemsOf = (role: Graph["role"]): JSX.Element[] =>
    graphs
      .filter((graph) => graph.role === role)
      .map((graph) => <GraphItem key={graph.id} graph={graph} />);
  const addPass = (placesStructures: boolean) => () =>
    void editPasses({ kind: "addPass", placesStructures }, count);
  const functions = itemsOf("function");
  return (
    <aside className="sidebar">
      <h2>
        <span>{count > 0 ? "Passes" : "Graph"}</span>
        {count > 0 && !isTiles && (
          <IconButton icon={TreePine} label="Add a pass of structures" onClick={addPass(true)} />
        )}
        {count > 0 && <IconButton icon={Plus} label="Add a pass" onClick={addPass(false)} />}
      </h2>
      <ul>
        {itemsOf("generator")}
        {Array.from({ length: count }, (_, pass) => (
          <PassItems key={pass} pass={pass} count={count} />
        ))}
      </ul>
      {functions.length > 0 && <h2>Functions</h2>}
      <ul>{functions}</ul>
      {current !== undefined && !current.isForeign && (
        <>
          <h2>
            <span>Parameters</span>
            <IconButton
              icon={Plus}
              label="Add a parameter"
              onClick={() => void addParameter(current)}
            />
          </h2>
          {current.parameters.map((parameter) => (
            <ParameterRow key={parameter.name} parameter={parameter} />
          ))}
          {current.parameters.length === 0 && (
            <p className="about">
              A game can set these. Expose a pin in the inspector to make one.
            </p>
          )}
        </>
      )}
    </aside>
  );
}
