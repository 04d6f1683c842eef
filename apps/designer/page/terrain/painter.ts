// Holds the chunks that are shown, and draws them.
import * as THREE from "three";

import type { Packet } from "../api/packet";
import type { Pair } from "../api/types";
import { Chunk } from "./chunk";
import { type Look, Materials } from "./materials";
import type { GroundLayers, Scenery, TerrainNews } from "./messages";
import { Shadows } from "./shadows";

const texturePeriod = 4096;
/** Wider shadow maps would be too coarse to show a shadow. */
const farthestShadow = 65536;

/** Without a GPU a frame takes up to seconds, so whatever can be left out of one is. */
function hasNoGpu(): boolean {
  const gl = document.createElement("canvas").getContext("webgl2");
  const info = gl?.getExtension("WEBGL_debug_renderer_info");
  const name = info ? String(gl?.getParameter(info.UNMASKED_RENDERER_WEBGL)) : "";
  gl?.getExtension("WEBGL_lose_context")?.loseContext();
  return /swiftshader|llvmpipe|basic render/i.test(name);
}

/** To the left of the first view, where it shows shapes best. */
function chooseSun({ eye, target, planetRadius }: Scenery): THREE.Vector3 {
  const ahead = new THREE.Vector3(...target).sub(new THREE.Vector3(...eye)).normalize();
  const left = new THREE.Vector3(0, 1, 0)
    .cross(ahead)
    .add(new THREE.Vector3(1e-3, 0, 0))
    .normalize();
  const sun = left.multiplyScalar(0.8).add(new THREE.Vector3(0, 0.58, 0));
  return sun.addScaledVector(ahead, planetRadius > 0 ? -0.9 : -0.15).normalize();
}

/**
 * A very deep view is drawn in slices, the farthest first, each with all the precision of the depth
 * buffer. They overlap a little, since rounding would open a gap where they only touched.
 */
function depthSlices(nearest: number, farthest: number): Pair[] {
  if (farthest <= 131072) {
    return [[nearest, farthest]];
  }
  const slices: Pair[] = [];
  for (let near = nearest, far = 1024 + nearest; near < farthest; near = far, far *= 128) {
    slices.unshift([near, far * 1.003]);
  }
  return slices;
}

export class Painter {
  readonly isSlow = hasNoGpu();
  readonly chunks = new Map<number, Chunk>();
  scenery: Scenery | undefined;
  private readonly renderer: THREE.WebGLRenderer;
  private readonly materials = new Materials();
  private readonly shadows: Shadows;
  private readonly scene = new THREE.Scene();
  private readonly sky = new THREE.Mesh(new THREE.BufferGeometry(), this.materials.sky);
  private readonly anchor = new THREE.Vector3();
  /** Where the eye was when the shadows were drawn, unless the ground has changed since. */
  private shadowEye: THREE.Vector3 | undefined;

  /** Throws if the browser has no WebGL 2. */
  constructor(private readonly canvas: HTMLCanvasElement) {
    this.renderer = new THREE.WebGLRenderer({
      canvas,
      antialias: !this.isSlow,
      powerPreference: "high-performance",
    });
    this.shadows = new Shadows(this.renderer, this.materials.uniforms, this.isSlow ? 1024 : 2048);
    this.sky.geometry.setDrawRange(0, 3);
    this.sky.frustumCulled = false;
    this.sky.renderOrder = 1; // After the ground, so that only the pixels that are still empty are shaded.
    this.scene.add(this.sky);
  }

  get paletteHash(): string {
    return this.materials.paletteHash;
  }

  /** Of the values that are draped over the ground. */
  get drapeRange(): Pair | undefined {
    const ends = [...this.chunks.values()].flatMap((chunk) => chunk.drapeRange ?? []);
    return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : undefined;
  }

  takeGroundLayers(packet: Packet<GroundLayers>): void {
    this.materials.takeGroundLayers(packet, this.isSlow ? 1 : 8);
  }

  takeNews(packet: Packet<TerrainNews>): void {
    const { palette, scenery, shown, added } = packet.header;
    if (palette !== undefined) {
      this.materials.takePalette(packet, palette);
    }
    // The sun stays put while the world is edited.
    if (scenery !== undefined && this.scenery?.planetRadius !== scenery.planetRadius) {
      this.materials.uniforms.to_sun.value = chooseSun(scenery);
    }
    this.scenery = scenery;
    const kept = new Set(shown);
    added.forEach(({ id }) => kept.delete(id));
    for (const [id, chunk] of this.chunks) {
      if (!kept.has(id)) {
        chunk.dispose();
        this.chunks.delete(id);
      }
    }
    for (const sent of added) {
      const chunk = new Chunk(packet, sent, this.materials, this.anchor);
      this.chunks.set(sent.id, chunk);
      this.scene.add(chunk.group);
    }
    if (added.length > 0) {
      this.shadowEye = undefined;
    }
    this.materials.uniforms.drape_range.value.set(...(this.drapeRange ?? [0, 1]));
  }

  /** A hasty frame may have fewer pixels, and no new shadows. */
  draw(camera: THREE.PerspectiveCamera, nearest: number, isHasty: boolean): void {
    const { scenery, canvas } = this;
    if (scenery === undefined || canvas.clientWidth === 0) {
      return;
    }
    const density = isHasty ? 0.5 : Math.min(devicePixelRatio, 2);
    const [width, height] = [
      Math.ceil(canvas.clientWidth * density),
      Math.ceil(canvas.clientHeight * density),
    ];
    if (canvas.width !== width || canvas.height !== height) {
      this.renderer.setSize(width, height, false);
    }
    Object.assign(camera, { aspect: width / height, near: nearest, far: 2 * scenery.viewDistance });
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    this.anchor.copy(camera.position).floor();

    if (!isHasty && (this.shadowEye?.distanceTo(camera.position) ?? Infinity) > 16) {
      this.shadowEye = camera.position.clone();
      this.dressFor("shadow");
      this.shadows.redraw(camera.position, Math.min(scenery.viewDistance, farthestShadow), (sun) =>
        this.render(sun),
      );
      this.dressFor("lit");
    } else if (this.shadowEye === undefined) {
      this.shadows.clear();
    }
    this.shadows.bind((sun) => this.matrixOf(sun));
    this.setDaylight(camera, scenery);
    depthSlices(nearest, camera.far).forEach(([near, far], index) => {
      Object.assign(camera, { near, far });
      camera.updateProjectionMatrix();
      this.renderer.autoClearColor = this.sky.visible = index === 0;
      this.render(camera);
    });
    this.renderer.autoClearColor = this.sky.visible = true;
  }

  dispose(): void {
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private dressFor(pass: keyof Look): void {
    this.sky.visible = pass === "lit";
    this.chunks.forEach((chunk) => chunk.dressFor(pass));
  }

  /** From a place, which is measured from the anchor, to a camera's picture. */
  private matrixOf(camera: THREE.Camera): THREE.Matrix4 {
    const view = camera.matrixWorldInverse
      .clone()
      .multiply(new THREE.Matrix4().makeTranslation(this.anchor));
    return view.premultiply(camera.projectionMatrix);
  }

  private render(camera: THREE.Camera): void {
    this.materials.uniforms.camera.value = this.matrixOf(camera);
    this.renderer.render(this.scene, camera);
  }

  private setDaylight(
    camera: THREE.PerspectiveCamera,
    { planetRadius, viewDistance, sea }: Scenery,
  ): void {
    const { uniforms } = this.materials;
    const { anchor } = this;
    const height = planetRadius > 0 ? camera.position.length() : camera.position.y;
    const wrap = (value: number): number => THREE.MathUtils.euclideanModulo(value, texturePeriod);
    uniforms.eye.value.subVectors(camera.position, anchor);
    uniforms.view_distance.value = viewDistance;
    uniforms.planet.value.set(-anchor.x, -anchor.y, -anchor.z, planetRadius);
    uniforms.above_sea.value = height - (sea ?? height);
    uniforms.texture_anchor.value.set(wrap(anchor.x), wrap(anchor.y), wrap(anchor.z));
    const halfHeight = Math.tan(THREE.MathUtils.degToRad(camera.fov / 2));
    const toRay = camera.matrixWorld
      .clone()
      .scale(new THREE.Vector3(halfHeight * camera.aspect, halfHeight, -1));
    uniforms.screen_to_ray.value.setFromMatrix4(toRay);
  }
}
