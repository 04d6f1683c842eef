// One chunk as three.js's meshes: its ground, its further surfaces, and its instances.
import * as THREE from "three";

import type { Packet } from "../api/packet";
import type { Pair } from "../api/types";
import { rangeOf } from "../pictures/painting";
import type { Look, Materials, Model } from "./materials";
import type { Ground, SentChunk } from "./messages";

/** The shader gets these as they are, not as floats. */
function integers(values: Uint8Array | Uint16Array): THREE.BufferAttribute {
  const attribute = new THREE.BufferAttribute(values, 4);
  attribute.gpuType = THREE.IntType;
  return attribute;
}

/** WebGL cannot add a base vertex, so a mesh that needs one gets wider indices. */
function indicesOf(packet: Packet<unknown>, ground: Ground): Uint16Array | Uint32Array {
  const indices = packet.shorts(ground.indices);
  if (ground.parts.every((part) => part.baseVertex === 0)) {
    return indices;
  }
  const wide = new Uint32Array(indices.length);
  for (const { firstIndex, indexCount, baseVertex } of ground.parts) {
    wide.set(
      Uint32Array.from(
        indices.subarray(firstIndex, firstIndex + indexCount),
        (index) => index + baseVertex,
      ),
      firstIndex,
    );
  }
  return wide;
}

function groundGeometry(packet: Packet<unknown>, ground: Ground): THREE.BufferGeometry {
  const geometry = new THREE.BufferGeometry();
  geometry.setIndex(new THREE.BufferAttribute(indicesOf(packet, ground), 1));
  geometry.setAttribute("packed_vertex", integers(packet.shorts(ground.vertices)));
  if (ground.blocks !== undefined) {
    geometry.setAttribute("packed_block", integers(packet.shorts(ground.blocks)));
  }
  if (ground.materials !== undefined && ground.weights !== undefined) {
    geometry.setAttribute("vertex_indices", integers(packet.bytes(ground.materials)));
    geometry.setAttribute(
      "vertex_weights",
      new THREE.BufferAttribute(packet.bytes(ground.weights), 4, true),
    );
  }
  if (ground.colors !== undefined) {
    geometry.setAttribute(
      "vertex_color",
      new THREE.BufferAttribute(packet.bytes(ground.colors), 4, true),
    );
  }
  ground.parts.forEach((part, index) => geometry.addGroup(part.firstIndex, part.indexCount, index));
  const box = new THREE.Box3(new THREE.Vector3(...ground.min), new THREE.Vector3(...ground.max));
  geometry.boundingSphere = box.getBoundingSphere(new THREE.Sphere());
  return geometry;
}

function instanceGeometry(model: Model, placements: Float32Array): THREE.BufferGeometry {
  const floatsEach = 10;
  const buffer = new THREE.InstancedInterleavedBuffer(placements, floatsEach);
  const positions = new THREE.InterleavedBufferAttribute(buffer, 3, 0);
  const scales = new THREE.InterleavedBufferAttribute(buffer, 3, 7);
  const geometry = new THREE.InstancedBufferGeometry();
  geometry.instanceCount = placements.length / floatsEach;
  geometry.setIndex(new THREE.BufferAttribute(model.indices, 1));
  geometry.setAttribute("vertex_position", new THREE.BufferAttribute(model.positions, 3));
  geometry.setAttribute("vertex_normal", new THREE.BufferAttribute(model.normals, 3));
  geometry.setAttribute("vertex_color", new THREE.BufferAttribute(model.colors, 3));
  geometry.setAttribute("instance_position", positions);
  geometry.setAttribute("instance_rotation", new THREE.InterleavedBufferAttribute(buffer, 4, 3));
  geometry.setAttribute("instance_scale", scales);

  const [box, point] = [new THREE.Box3(), new THREE.Vector3()];
  let largestScale = 0;
  for (let index = 0; index < geometry.instanceCount; index++) {
    box.expandByPoint(point.fromBufferAttribute(positions, index));
    largestScale = Math.max(largestScale, point.fromBufferAttribute(scales, index).length());
  }
  geometry.boundingSphere = box
    .expandByScalar(model.reach * largestScale)
    .getBoundingSphere(new THREE.Sphere());
  return geometry;
}

export class Chunk {
  readonly group = new THREE.Group();
  /** Of the values that are draped over it. */
  readonly drapeRange: Pair | undefined;
  readonly triangleCount: number = 0;
  readonly instanceCount: number = 0;
  private readonly pieces: { mesh: THREE.Mesh; looks: Look[] }[] = [];

  /** `anchor` is that of the frame being drawn; see docs/shaders.md. */
  constructor(
    packet: Packet<unknown>,
    sent: SentChunk,
    private readonly materials: Materials,
    private readonly anchor: THREE.Vector3,
  ) {
    this.group.position.set(...sent.origin);
    const { ground } = sent;
    if (ground !== undefined) {
      const geometry = groundGeometry(packet, ground);
      const values = ground.drape && packet.floats(ground.drape);
      if (values !== undefined) {
        geometry.setAttribute("vertex_value", new THREE.BufferAttribute(values, 1));
        this.drapeRange = rangeOf(values);
      }
      const plain = values === undefined ? materials.smooth : materials.drape;
      const isTextured = ground.blocks !== undefined && values === undefined;
      this.add(
        geometry,
        ground.parts.map((part) => (isTextured ? materials.blocks[part.opacity] : plain)),
        ground,
      );
      this.triangleCount = (geometry.index?.count ?? 0) / 3;
    }
    // These and the instances would hide the values.
    for (const { mesh, color, opacity } of this.drapeRange === undefined ? sent.surfaces : []) {
      const geometry = groundGeometry(packet, mesh);
      const look = opacity < 1 ? materials.clearSurface : materials.opaqueSurface;
      const looks = mesh.parts.map(() => look);
      this.add(geometry, looks, mesh, new THREE.Vector4(...color, opacity));
      this.triangleCount += (geometry.index?.count ?? 0) / 3;
    }
    for (const { layer, placements } of this.drapeRange === undefined ? sent.instances : []) {
      const model = materials.models[layer];
      if (model !== undefined) {
        const floats = packet.floats(placements);
        const geometry = instanceGeometry(model, floats);
        geometry.addGroup(0, model.indices.length, 0);
        this.add(geometry, [materials.model]);
        this.instanceCount += floats.length / 10;
      }
    }
  }

  dressFor(pass: keyof Look): void {
    for (const { mesh, looks } of this.pieces) {
      mesh.material = looks.map((look) => look[pass]);
    }
  }

  dispose(): void {
    this.group.removeFromParent();
    for (const { mesh } of this.pieces) {
      mesh.geometry.dispose();
    }
  }

  private add(
    geometry: THREE.BufferGeometry,
    looks: Look[],
    packed?: Ground,
    surfaceColor?: THREE.Vector4,
  ): void {
    const mesh = new THREE.Mesh(
      geometry,
      looks.map((look) => look.lit),
    );
    mesh.onBeforeRender = (_renderer, _scene, _camera, _geometry, material) => {
      const { uniforms } = this.materials;
      const { positionScale = 1, positionBias = 0, uvScale = 1 } = packed ?? {};
      uniforms.chunk_place.value.subVectors(this.group.position, this.anchor);
      uniforms.position_scale.value = positionScale;
      uniforms.position_bias.value = positionBias;
      uniforms.uv_scale.value = uvScale;
      if (surfaceColor !== undefined) {
        uniforms.surface_color.value = surfaceColor;
      }
      if (material instanceof THREE.ShaderMaterial) {
        material.uniformsNeedUpdate = true;
      }
    };
    this.pieces.push({ mesh, looks });
    this.group.add(mesh);
  }
}
