// The sun's shadow maps: squares round the eye, each about four times as wide as the one before.
import * as THREE from "three";

import { mostCascades, type Uniforms } from "./materials";

const nearestReach = 64;

export class Shadows {
  private readonly target: THREE.WebGLRenderTarget;
  private readonly maps: WebGLTexture;
  private readonly cameras = Array.from(
    { length: mostCascades },
    () => new THREE.OrthographicCamera(),
  );
  private count = 0;

  // three.js has no arrays of depth textures, so this one is made by hand and attached to its target.
  constructor(
    private readonly renderer: THREE.WebGLRenderer,
    private readonly uniforms: Uniforms,
    private readonly side: number,
  ) {
    const gl = this.gl;
    this.maps = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.maps);
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.DEPTH_COMPONENT24, side, side, mostCascades);
    gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    renderer.resetState();
    uniforms.shadow_maps.value = new THREE.ExternalTexture(this.maps);
    this.target = new THREE.WebGLRenderTarget(side, side, {
      depthBuffer: false,
      format: THREE.RedFormat,
    });
  }

  /** No shadows are cast until the next redraw(). */
  clear(): void {
    this.count = 0;
  }

  redraw(
    eye: THREE.Vector3,
    viewDistance: number,
    drawCasters: (camera: THREE.Camera) => void,
  ): void {
    const span = Math.max(viewDistance / nearestReach, 2);
    this.count = Math.min(1 + Math.ceil(Math.log2(span) / 2), mostCascades);
    const toSun = this.uniforms.to_sun.value;
    this.renderer.setRenderTarget(this.target);
    this.cameras.slice(0, this.count).forEach((camera, index) => {
      const reach = nearestReach * span ** (index / (this.count - 1));
      // It is as deep as the whole view, since a far mountain may shade the nearest ground.
      Object.assign(camera, {
        left: -reach,
        right: reach,
        top: reach,
        bottom: -reach,
        near: -viewDistance,
        far: viewDistance,
      });
      camera.updateProjectionMatrix();
      camera.up
        .set(0, 1, 0)
        .cross(toSun)
        .add(new THREE.Vector3(0, 0, 1e-3));
      camera.position.copy(eye);
      camera.lookAt(eye.clone().sub(toSun));
      camera.updateMatrixWorld();
      this.uniforms.cascade_texels.value[index] = (2 * reach) / this.side;
      this.gl.framebufferTextureLayer(
        this.gl.FRAMEBUFFER,
        this.gl.DEPTH_ATTACHMENT,
        this.maps,
        0,
        index,
      );
      drawCasters(camera);
    });
    this.renderer.setRenderTarget(null);
  }

  /** `matrixOf` gives what takes a place to a camera's picture. */
  bind(matrixOf: (camera: THREE.Camera) => THREE.Matrix4): void {
    this.uniforms.cascade_count.value = this.count;
    this.uniforms.cascades.value = this.cameras.map(matrixOf);
  }

  private get gl(): WebGL2RenderingContext {
    return this.renderer.getContext() as WebGL2RenderingContext;
  }
}
