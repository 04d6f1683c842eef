// The programs and textures that the terrain is drawn with. docs/shaders.md explains the uniforms.
import * as THREE from "three";

import type { Packet } from "../api/packet";
import { ramp } from "../pictures/painting";
import type { GroundLayers, Opacity, SentPalette } from "./messages";
import { shaderText } from "./shaders";

export const mostCascades = 4;

function uniform<Value>(value: Value): { value: Value } {
  return { value };
}

function sampler(): { value: THREE.Texture | null } {
  return { value: null };
}

/** One set for all programs. Each sampler must be here, used or not, to get a unit of its own. */
export class Uniforms {
  readonly camera = uniform(new THREE.Matrix4());
  readonly screen_to_ray = uniform(new THREE.Matrix3());
  readonly eye = uniform(new THREE.Vector3());
  readonly to_sun = uniform(new THREE.Vector3(0, 1, 0));
  readonly view_distance = uniform(1);
  readonly planet = uniform(new THREE.Vector4());
  readonly above_sea = uniform(0);
  readonly texture_anchor = uniform(new THREE.Vector3());
  readonly fade_ages = uniform(new THREE.Vector2(0, 1));

  readonly chunk_place = uniform(new THREE.Vector3());
  readonly position_scale = uniform(1);
  readonly position_bias = uniform(0);
  readonly uv_scale = uniform(1);
  readonly surface_color = uniform(new THREE.Vector4());

  readonly cliff_material = uniform(0);
  readonly block_texture_count = uniform(0);
  readonly material_table = sampler();
  readonly layer_colors = sampler();
  readonly layer_normals = sampler();
  readonly block_textures = sampler();
  readonly detail_bricks = sampler();
  readonly detail_normals = sampler();
  readonly detail_materials = sampler();
  readonly detail_weights = sampler();

  readonly shadow_maps = sampler();
  readonly cascade_count = uniform(0);
  readonly cascades = uniform(Array.from({ length: mostCascades }, () => new THREE.Matrix4()));
  readonly cascade_texels = uniform(new Float32Array(mostCascades));

  readonly drape_range = uniform(new THREE.Vector2());
  readonly drape_ramp = uniform(ramp.map((color) => new THREE.Vector3(...color).divideScalar(255)));
}

/** How one kind of geometry is drawn: into the picture, and into a shadow map. */
export interface Look {
  lit: THREE.Material;
  shadow: THREE.Material;
}

export interface Model {
  positions: Float32Array;
  normals: Float32Array;
  colors: Float32Array;
  indices: Uint32Array;
  /** How far its farthest vertex is from its origin. */
  reach: number;
}

function replaceTexture(target: { value: THREE.Texture | null }, texture: THREE.Texture): void {
  target.value?.dispose();
  target.value = texture;
  texture.needsUpdate = true;
}

function repeatingArray(pixels: Uint8Array, side: number, count: number): THREE.DataArrayTexture {
  const texture = new THREE.DataArrayTexture(pixels, side, side, count);
  texture.wrapS = texture.wrapT = THREE.RepeatWrapping;
  texture.minFilter = THREE.LinearMipmapLinearFilter;
  texture.generateMipmaps = true;
  return texture;
}

export class Materials {
  readonly uniforms = new Uniforms();
  readonly smooth = this.look("smooth.vert", "smooth.frag", "shadow.frag");
  readonly model = this.look("model.vert", "model.frag", "shadow.frag");
  readonly drape = this.look("drape.vert", "drape.frag", "shadow.frag");
  readonly opaqueSurface = this.look("smooth.vert", "surface.frag", "shadow.frag");
  readonly clearSurface = this.look("smooth.vert", "surface.frag", "shadow.frag");
  readonly blocks: Record<Opacity, Look> = {
    opaque: this.look("blocky.vert", "blocky.frag", "blocky_shadow.frag"),
    cutout: this.look("blocky.vert", "blocky.frag", "blocky_shadow.frag", 0.5),
    transparent: this.look("blocky.vert", "blocky.frag", "blocky_shadow.frag"),
  };
  readonly sky = this.program("sky.vert", "sky.frag", 0);
  models: Model[] = [];
  paletteHash = "";

  constructor() {
    this.blocks.transparent.lit.transparent = true;
    this.blocks.transparent.lit.depthWrite = false;
    this.blocks.transparent.shadow.visible = false;
    for (const { lit, shadow } of [this.opaqueSurface, this.clearSurface]) {
      lit.side = THREE.DoubleSide;
      lit.forceSinglePass = true;
      shadow.visible = false;
    }
    this.clearSurface.lit.transparent = true;
    this.clearSurface.lit.depthWrite = false;
    this.sky.depthWrite = false;
  }

  takeGroundLayers(packet: Packet<GroundLayers>, anisotropy: number): void {
    const { side, count } = packet.header;
    const colors = repeatingArray(packet.bytes(packet.header.colors), side, count);
    const normals = repeatingArray(packet.bytes(packet.header.normals), side, count);
    colors.colorSpace = THREE.SRGBColorSpace;
    normals.format = THREE.RGFormat;
    colors.magFilter = normals.magFilter = THREE.LinearFilter;
    colors.anisotropy = normals.anisotropy = anisotropy;
    replaceTexture(this.uniforms.layer_colors, colors);
    replaceTexture(this.uniforms.layer_normals, normals);
  }

  takePalette(packet: Packet<unknown>, palette: SentPalette): void {
    const { uniforms } = this;
    const table = new THREE.DataTexture(
      packet.floats(palette.materialTable),
      256,
      2,
      THREE.RGBAFormat,
      THREE.FloatType,
    );
    const blocks = repeatingArray(
      packet.bytes(palette.blockPixels),
      palette.blockSide,
      Math.max(palette.blockCount, 1),
    );
    blocks.colorSpace = THREE.SRGBColorSpace;
    replaceTexture(uniforms.material_table, table);
    replaceTexture(uniforms.block_textures, blocks);
    uniforms.block_texture_count.value = palette.blockCount;
    // In a world that names no materials, steep ground of the first is rock.
    uniforms.cliff_material.value = palette.hasMaterials ? 0 : 1;
    this.models = palette.models.map((model) => {
      const positions = packet.floats(model.positions);
      const reach =
        Math.sqrt(3) * positions.reduce((most, part) => Math.max(most, Math.abs(part)), 0);
      return {
        positions,
        normals: packet.floats(model.normals),
        colors: packet.floats(model.colors),
        indices: packet.wholes(model.indices),
        reach,
      };
    });
    this.paletteHash = palette.hash;
  }

  private program(vertex: string, fragment: string, leastAlpha: number): THREE.RawShaderMaterial {
    const material = new THREE.RawShaderMaterial({
      glslVersion: THREE.GLSL3,
      vertexShader: shaderText(vertex),
      fragmentShader: shaderText(fragment),
      uniforms: Object.assign({ least_alpha: uniform(leastAlpha) }, this.uniforms as object),
    });
    Object.assign(material.defaultAttributeValues, { vertex_color: [1, 1, 1, 1] });
    return material;
  }

  private look(vertex: string, litFragment: string, shadowFragment: string, leastAlpha = 0): Look {
    const shadow = this.program(vertex, shadowFragment, leastAlpha);
    shadow.setValues({
      side: THREE.DoubleSide,
      colorWrite: false,
      polygonOffset: true,
      polygonOffsetFactor: 1,
      polygonOffsetUnits: 2,
    });
    return { lit: this.program(vertex, litFragment, leastAlpha), shadow };
  }
}
