// The two tabs under the terrain.
import type { JSX } from "react";

import type { Triple } from "../api/types";
import { classes } from "../editors/classes";
import { NumberField } from "../editors/NumberField";
import { SliceView } from "../pictures/SliceView";
import { farthestCoordinate, type Focus, useStore } from "../state/store";
import { Inspector } from "./Inspector";

const planes: [Focus["plane"], string][] = [
  ["auto", "Best view"],
  ["xz", "From above"],
  ["xy", "From the front"],
  ["zy", "From the side"],
];

function PointFields({
  label,
  point,
  onChange,
}: {
  label: string;
  point: Triple;
  onChange: (point: Triple) => void;
}): JSX.Element[] {
  return ["x", "y", "z"].map((axis, index) => (
    <NumberField
      key={axis}
      label={`${label} ${axis}`}
      value={point[index] ?? 0}
      limits={[-farthestCoordinate(), farthestCoordinate()]}
      usual={[(point[index] ?? 0) - 300, (point[index] ?? 0) + 300]}
      isWhole
      onChange={(value) => {
        const moved: [number, number, number] = [...point];
        moved[index] = value;
        onChange(moved);
      }}
    />
  ));
}

function SlicePanel(): JSX.Element {
  const focus = useStore((state) => state.focus);
  const cube = useStore((state) => state.cube);
  const isTiles = useStore((state) => state.outline.isTiles);
  return (
    <>
      <SliceView subject="probe" />
      <div className="slice-tools">
        <select
          aria-label="Plane"
          value={focus.plane}
          disabled={isTiles}
          onChange={(event) =>
            useStore.setState({ focus: { ...focus, plane: event.target.value as Focus["plane"] } })
          }
        >
          {planes.map(([plane, title]) => (
            <option key={plane} value={plane}>
              {title}
            </option>
          ))}
        </select>
        <PointFields
          label="view"
          point={focus.center}
          onChange={(center) => useStore.setState({ focus: { ...focus, center } })}
        />
        <div title="Ranges, times and skipped nodes are those in the dashed box. Shift+click moves it.">
          <NumberField
            label="box size"
            value={cube.side}
            usual={[4, 4096]}
            limits={[1, 65536]}
            isWhole
            onChange={(side) => useStore.setState({ cube: { ...cube, side: Math.abs(side) } })}
          />
        </div>
        <PointFields
          label="box"
          point={cube.center}
          onChange={(center) => useStore.setState({ cube: { ...cube, center } })}
        />
      </div>
    </>
  );
}

export function Details(): JSX.Element {
  const shown = useStore((state) => state.tab);
  const probe = useStore((state) => state.probe);
  const tabs = [
    ["inspector", "Inspector"],
    ["slice", "Slice"],
  ] as const;
  return (
    <section className="details">
      <div className="tabs" role="tablist">
        {tabs.map(([tab, title]) => (
          <button
            key={tab}
            role="tab"
            aria-selected={tab === shown}
            className={classes({ "is-on": tab === shown })}
            onClick={() => useStore.setState({ tab })}
          >
            {title}
          </button>
        ))}
        {shown === "slice" && probe !== undefined && (
          <small>{[probe.node, probe.pin].filter(Boolean).join(".")}</small>
        )}
      </div>
      {shown === "slice" ? <SlicePanel /> : <Inspector />}
    </section>
  );
}
