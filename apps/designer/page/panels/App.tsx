// The window: the graphs on the left, the canvas in the middle, and the views on the right.
import { type JSX, useEffect, useState } from "react";

import { Canvas } from "../canvas/Canvas";
import { clamp } from "../editors/numbers";
import { SliceView } from "../pictures/SliceView";
import { edit } from "../state/commands";
import type { Graph } from "../state/outline";
import { currentGraph, openGraph, useStore } from "../state/store";
import { TerrainView } from "../terrain/TerrainView";
import { Banners, Notice } from "./Banners";
import { Details } from "./Details";
import { Gallery } from "./Gallery";
import { Problems } from "./Problems";
import { Sidebar } from "./Sidebar";
import { TopBar } from "./TopBar";

function ForeignGraph({ graph }: { graph: Graph }): JSX.Element {
  const convert = async (): Promise<void> => {
    const change = await edit({ kind: "convertGraph" });
    if (change !== undefined) {
      openGraph(change.graph);
    }
  };
  return (
    <div className="canvas notice-page">
      <p>
        {graph.file} is another program&apos;s file. To edit it, make a Karst file of it. The
        original stays as it is.
      </p>
      <button className="accent" onClick={() => void convert()}>
        Convert
      </button>
    </div>
  );
}

function Splitter({
  isUpright,
  onMove,
}: {
  isUpright: boolean;
  onMove: (pixel: number) => void;
}): JSX.Element {
  return (
    <div
      className={isUpright ? "splitter is-upright" : "splitter"}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) => {
        if (event.currentTarget.hasPointerCapture(event.pointerId)) {
          onMove(isUpright ? event.clientX : event.clientY);
        }
      }}
    />
  );
}

function Views(): JSX.Element {
  const isTiles = useStore((state) => state.outline.isTiles);
  const [widthShare, setWidthShare] = useState(0.33);
  const [heightShare, setHeightShare] = useState(0.46);
  useEffect(() => {
    if (isTiles) {
      useStore.setState({
        focus: { center: [0, 0, 0], voxelsPerPixel: 0.25, plane: "xy" },
        cube: { center: [0, 0, 0], side: 32 },
      });
    }
  }, [isTiles]);
  return (
    <>
      <Splitter isUpright onMove={(x) => setWidthShare(clamp(1 - x / innerWidth, 0.15, 0.75))} />
      <aside className="views" style={{ width: `${100 * widthShare}vw` }}>
        <div className="result" style={{ height: `${100 * heightShare}vh` }}>
          {isTiles ? <SliceView subject="tiles" /> : <TerrainView />}
        </div>
        <Splitter
          isUpright={false}
          onMove={(y) => setHeightShare(clamp((y - 44) / innerHeight, 0.1, 0.85))}
        />
        <Details />
      </aside>
    </>
  );
}

function Workbench(): JSX.Element {
  const graph = useStore(currentGraph);
  return (
    <>
      <TopBar />
      <main>
        <Sidebar />
        <section className="middle">
          {graph === undefined && (
            <div className="canvas notice-page">There is no graph to show.</div>
          )}
          {graph !== undefined &&
            (graph.isForeign ? <ForeignGraph graph={graph} /> : <Canvas graph={graph} />)}
          <Problems />
        </section>
        <Views />
      </main>
    </>
  );
}

export function App(): JSX.Element {
  const hasDraft = useStore((state) => state.draft !== undefined);
  const name = useStore((state) => state.name);
  return (
    <>
      <Banners />
      {hasDraft ? <Workbench /> : name !== "" && <Gallery name={name} />}
      <Notice />
    </>
  );
}
