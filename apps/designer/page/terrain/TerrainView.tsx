import { Camera, Crosshair, House, Layers, Orbit, Plane } from "lucide-react";
import { type JSX, useEffect, useRef, useState } from "react";
import type { Vector3 } from "three";

import { messageOf } from "../api/client";
import type { Pair } from "../api/types";
import { IconButton } from "../editors/IconButton";
import { formatNumber } from "../editors/numbers";
import { ramp } from "../pictures/painting";
import { edit, newGesture } from "../state/commands";
import { notify, useStore } from "../state/store";
import { LiveTerrain, type TerrainStatus } from "./liveTerrain";

const noStatus: TerrainStatus = {
  world: 0,
  isComplete: false,
  triangles: 0,
  instances: 0,
  drapeRange: undefined,
  error: "",
};

function rounded(point: Vector3): [number, number, number] {
  return point.clone().round().toArray();
}

function keepView({ pilot }: LiveTerrain): void {
  const gesture = newGesture();
  for (const [key, point] of [
    ["viewer", pilot.camera.position],
    ["look", pilot.target],
  ] as const) {
    void edit(
      { kind: "setSetting", keys: ["view", key], value: JSON.stringify(rounded(point)) },
      gesture,
    );
  }
  notify("The world now starts with this view");
}

function focusOnTarget({ pilot }: LiveTerrain): void {
  const { focus, cube } = useStore.getState();
  const center = rounded(pilot.target);
  useStore.setState({ focus: { ...focus, center }, cube: { ...cube, center } });
}

function Legend({ range }: { range: Pair }): JSX.Element {
  const node = useStore((state) => state.probe?.node);
  const background = `linear-gradient(to right, ${ramp.map((color) => `rgb(${color.join()})`).join()})`;
  return (
    <span className="caption left legend">
      {node}: {formatNumber(range[0], 3)} <i style={{ background }} /> {formatNumber(range[1], 3)}
    </span>
  );
}

export function TerrainView(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [terrain, setTerrain] = useState<LiveTerrain>();
  const [status, setStatus] = useState(noStatus);
  const [flies, setFlies] = useState(false);
  const isDraped = useStore((state) => state.isDraped);
  const isWorld = useStore((state) => state.outline.settings !== undefined);
  const hasErrors = useStore((state) => state.outline.problems.some((problem) => problem.isError));

  useEffect(() => {
    try {
      const started =
        canvas.current === null ? undefined : new LiveTerrain(canvas.current, setStatus);
      setTerrain(started);
      return () => started?.dispose();
    } catch (error) {
      setStatus({ ...noStatus, error: `The 3D view needs WebGL 2: ${messageOf(error)}` });
      return undefined;
    }
  }, []);
  useEffect(() => {
    if (terrain !== undefined) {
      terrain.pilot.flies = flies;
    }
  }, [terrain, flies]);

  let hint = status.error;
  if (hint === "" && status.world === 0) {
    hint = hasErrors
      ? "The terrain appears here once the world has no errors."
      : "Building the terrain…";
  } else if (hint === "" && status.isComplete && status.triangles + status.instances === 0) {
    hint = "No surface is in view.";
  }
  return (
    <div
      className="terrain"
      data-world={status.world}
      data-complete={status.isComplete}
      data-triangles={status.triangles}
      data-instances={status.instances}
    >
      <canvas ref={canvas} className="has-own-keys" tabIndex={0} aria-label="The terrain" />
      {hint !== "" && <p className="hint">{hint}</p>}
      {terrain !== undefined && status.world > 0 && (
        <div className="floating view-tools">
          <IconButton icon={Orbit} label="Orbit" isOn={!flies} onClick={() => setFlies(false)} />
          <IconButton
            icon={Plane}
            label="Fly"
            keys="drag to look; W, A, S, D, Q, E"
            isOn={flies}
            onClick={() => setFlies(true)}
          />
          <IconButton icon={House} label="Go to the first view" onClick={() => terrain.goHome()} />
          {isWorld && (
            <IconButton
              icon={Camera}
              label="Make this the first view"
              onClick={() => keepView(terrain)}
            />
          )}
          <hr />
          <IconButton
            icon={Crosshair}
            label="Put slices and the box here"
            onClick={() => focusOnTarget(terrain)}
          />
          <IconButton
            icon={Layers}
            label="Drape the selected node"
            isOn={isDraped}
            onClick={() => useStore.setState({ isDraped: !isDraped })}
          />
        </div>
      )}
      {hasErrors && status.world > 0 && (
        <span className="caption stale">The last terrain without errors</span>
      )}
      {status.drapeRange !== undefined && <Legend range={status.drapeRange} />}
      {status.world > 0 && (
        <span className="caption right">
          {status.isComplete ? `${status.triangles.toLocaleString("en")} triangles` : "Refining…"}
        </span>
      )}
    </div>
  );
}
