// The 3D view: it follows the server's terrain, tells the server where the camera is, and draws a
// frame only when one of the two has changed.
import { call, oneAtATime, sleep } from "../api/client";
import type { Pair, Triple } from "../api/types";
import { clamp } from "../editors/numbers";
import { currentStop, useStore, watch } from "../state/store";
import type { GroundLayers, Scenery, TerrainNews } from "./messages";
import { Painter } from "./painter";
import { Pilot } from "./pilot";

export interface TerrainStatus {
  /** Counts the worlds that have been drawn; 0 before the first. */
  world: number;
  isComplete: boolean;
  triangles: number;
  instances: number;
  drapeRange: Pair | undefined;
  error: string;
}

/** The pin that is to be draped over the ground, as the server takes it. */
function wantedDrape(): object | undefined {
  const { probe, isDraped } = useStore.getState();
  const stop = currentStop();
  return isDraped && probe !== undefined && stop !== undefined
    ? { root: stop.root, pin: { ...probe, node: stop.path + probe.node } }
    : undefined;
}

export class LiveTerrain {
  readonly pilot: Pilot;
  private readonly painter: Painter;
  private readonly observer = new ResizeObserver(() => this.askForFrame());
  private readonly stopWatching: () => void;
  private news: Pick<TerrainNews, "version" | "world" | "isComplete" | "error"> = {
    version: 0,
    world: 0,
    isComplete: false,
    error: "",
  };
  private poll = new AbortController();
  /** The chunks that are held have another pin's values than is wanted, or older ones. */
  private needsAllChunks = false;
  private hasGroundLayers = false;
  private isEnded = false;

  private frame = 0;
  private lastFrameAt = 0;
  private lastMoveAt = -Infinity;
  private calmFrame: ReturnType<typeof setTimeout> | undefined;

  private readonly sendEye = oneAtATime(async () => {
    await call("eye", { eye: this.pilot.camera.position.toArray() });
  }, 100);

  /** Throws if the browser has no WebGL 2. */
  constructor(
    canvas: HTMLCanvasElement,
    private readonly onStatus: (status: TerrainStatus) => void,
  ) {
    this.painter = new Painter(canvas);
    this.pilot = new Pilot(canvas, () => {
      this.lastMoveAt = performance.now();
      this.askForFrame();
      if (this.painter.scenery !== undefined) {
        this.sendEye();
      }
    });
    this.observer.observe(canvas);
    this.stopWatching = watch(
      (state) => (state.isDraped ? [true, state.probe, state.draft?.revision] : [false]),
      () => {
        this.needsAllChunks = true;
        this.poll.abort();
      },
    );
    void this.follow();
  }

  goHome(): void {
    const { scenery } = this.painter;
    if (scenery !== undefined) {
      this.pilot.place(scenery.eye, scenery.target);
    }
  }

  dispose(): void {
    this.isEnded = true;
    this.poll.abort();
    this.stopWatching();
    this.observer.disconnect();
    cancelAnimationFrame(this.frame);
    clearTimeout(this.calmFrame);
    this.pilot.dispose();
    this.painter.dispose();
  }

  private async follow(): Promise<void> {
    while (!this.isEnded) {
      this.poll = new AbortController();
      try {
        // A window that is hidden leaves the browser's few connections to the others.
        await (document.hidden ? sleep(300) : this.fetchNews(this.poll.signal));
      } catch {
        await sleep(this.poll.signal.aborted ? 0 : 1000);
      }
    }
  }

  private async fetchNews(signal: AbortSignal): Promise<void> {
    const { painter } = this;
    const held = this.needsAllChunks
      ? { version: 0, chunks: [] }
      : { version: this.news.version, chunks: [...painter.chunks.keys()] };
    const packet = await call<TerrainNews>(
      "terrain",
      { ...held, palette: painter.paletteHash, drape: wantedDrape() },
      signal,
    );
    signal.throwIfAborted();
    if (packet.header.version === this.news.version && !this.needsAllChunks) {
      return;
    }
    this.needsAllChunks = false;
    const before = painter.scenery;
    const { version, world, isComplete, error, scenery } = packet.header;
    this.news = { version, world, isComplete, error };
    painter.takeNews(packet);
    if (
      scenery !== undefined &&
      (before === undefined || before.planetRadius > 0 !== scenery.planetRadius > 0)
    ) {
      this.startLooking(scenery);
    }
    if (!this.hasGroundLayers) {
      painter.takeGroundLayers(await call<GroundLayers>("groundLayers"));
      this.hasGroundLayers = true;
    }
    this.askForFrame();
  }

  /** Slices, thumbnails and the box start on the ground that the camera looks at. */
  private startLooking({ eye, target, planetRadius }: Scenery): void {
    this.pilot.place(eye, target);
    const { focus, cube } = useStore.getState();
    const center: Triple = [Math.round(target[0]), Math.round(target[1]), Math.round(target[2])];
    useStore.setState({
      focus: {
        ...focus,
        center,
        voxelsPerPixel:
          planetRadius > 0 ? planetRadius / 80 : clamp(this.pilot.range / 200, 0.5, 8),
      },
      cube: { ...cube, center: planetRadius > 0 ? [0, Math.round(planetRadius), 0] : center },
    });
  }

  private askForFrame(): void {
    if (this.frame === 0 && this.hasGroundLayers && !this.isEnded) {
      this.frame = requestAnimationFrame(() => this.drawFrame());
    }
  }

  private drawFrame(): void {
    const calmAfter = 300;
    const { painter, pilot, news } = this;
    const now = performance.now();
    this.frame = 0;
    pilot.advance(Math.min((now - this.lastFrameAt) / 1000, 0.05));
    this.lastFrameAt = now;
    const isHasty = painter.isSlow && (!news.isComplete || now - this.lastMoveAt < calmAfter);
    painter.draw(pilot.camera, clamp(pilot.range / 500, 0.2, 1000), isHasty);
    clearTimeout(this.calmFrame);
    if (isHasty && news.isComplete) {
      this.calmFrame = setTimeout(() => this.askForFrame(), calmAfter);
    }
    const chunks = [...painter.chunks.values()];
    this.onStatus({
      world: news.world,
      isComplete: news.isComplete && !isHasty,
      triangles: chunks.reduce((sum, chunk) => sum + chunk.triangleCount, 0),
      instances: chunks.reduce((sum, chunk) => sum + chunk.instanceCount, 0),
      drapeRange: painter.drapeRange,
      error: news.error,
    });
  }
}
