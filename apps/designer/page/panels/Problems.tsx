import { CircleAlert, TriangleAlert } from "lucide-react";
import type { JSX } from "react";

import type { Problem } from "../api/types";
import { currentGraph, openGraph, select, selectNodes, useStore } from "../state/store";

function show({ graph, node }: Problem): void {
  if (graph !== "" && currentGraph()?.id !== graph) {
    openGraph(graph);
  }
  if (currentGraph()?.byName.has(node) === true) {
    selectNodes([node]);
    useStore.setState({ reveal: [node] });
  } else if (node !== "") {
    select({ kind: "parameter", name: node });
  }
  useStore.setState({ tab: "inspector" });
}

/** Errors come first. */
export function Problems(): JSX.Element | undefined {
  const mostListed = 200;
  const { problems, graphs } = useStore((state) => state.outline);
  const sorted = [...problems].sort((a, b) => Number(b.isError) - Number(a.isError));
  const placeOf = ({ graph, node }: Problem): string =>
    [graphs.length > 1 ? graphs.find(({ id }) => id === graph)?.title : "", node]
      .filter(Boolean)
      .join(" › ");
  if (problems.length === 0) {
    return undefined;
  }
  return (
    <ul className="problems" aria-label="Problems">
      {sorted.slice(0, mostListed).map((problem, index) => (
        <li
          key={index}
          className={problem.isError ? "error" : "warning"}
          onClick={() => show(problem)}
        >
          {problem.isError ? <CircleAlert /> : <TriangleAlert />}
          {placeOf(problem) !== "" && <strong>{placeOf(problem)}</strong>}
          <span>{problem.message}</span>
        </li>
      ))}
      {sorted.length > mostListed && <li>and {sorted.length - mostListed} more</li>}
    </ul>
  );
}
