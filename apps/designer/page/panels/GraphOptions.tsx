// A graph's own keys. docs/graphs.md explains them.
import type { JSX } from "react";

import { edit } from "../state/commands";
import type { Graph } from "../state/outline";

const options = [
  [
    "usesDoubles",
    "Double precision",
    "For a world that reaches a billion voxels, or a planet of real size",
  ],
  [
    "usesWorldSeed",
    "Use the world's seed",
    "The world's seed changes every noise and set of points",
  ],
] as const;

export function GraphOptions({ graph }: { graph: Graph }): JSX.Element {
  return (
    <>
      <h3>{graph.title}</h3>
      <div className="grid">
        {options.map(([key, label, help]) => (
          <label key={key} className="switch" title={help}>
            <input
              type="checkbox"
              checked={graph[key]}
              onChange={(event) =>
                void edit({ kind: "setGraphOptions", [key]: event.target.checked })
              }
            />
            {label}
          </label>
        ))}
      </div>
    </>
  );
}
