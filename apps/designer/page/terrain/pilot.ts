// The camera: it circles round a point, or flies.
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

import type { Triple } from "../api/types";
import { clamp } from "../editors/numbers";

/** To the right, up and back, by the keys' places, whatever letters they have. */
const directions: Record<string, Triple | undefined> = {
  KeyW: [0, 0, -1],
  KeyS: [0, 0, 1],
  KeyA: [-1, 0, 0],
  KeyD: [1, 0, 0],
  KeyE: [0, 1, 0],
  KeyQ: [0, -1, 0],
};

export class Pilot {
  readonly camera = new THREE.PerspectiveCamera(55);
  private readonly orbit: OrbitControls;
  private readonly held = new Set<string>();
  private isHurrying = false;

  constructor(
    canvas: HTMLCanvasElement,
    private readonly onMove: () => void,
  ) {
    this.orbit = new OrbitControls(this.camera, canvas);
    this.orbit.minDistance = 2;
    this.orbit.maxDistance = 2e8;
    this.orbit.addEventListener("change", onMove);
    canvas.addEventListener("pointerdown", (event) => {
      canvas.focus();
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (this.flies && event.buttons !== 0) {
        this.turn(event.movementX, event.movementY);
      }
    });
    canvas.addEventListener(
      "wheel",
      (event) => {
        if (this.flies) {
          this.move(new THREE.Vector3(0, 0, (event.deltaY / 1000) * this.range));
        }
      },
      { passive: true },
    );
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("keydown", (event) => this.press(event, true));
    canvas.addEventListener("keyup", (event) => this.press(event, false));
    canvas.addEventListener("blur", () => this.held.clear());
  }

  get flies(): boolean {
    return !this.orbit.enabled;
  }

  set flies(flies: boolean) {
    this.orbit.enabled = !flies;
  }

  get target(): THREE.Vector3 {
    return this.orbit.target;
  }

  /** From the eye to the target. It sets the speed, so that is slow near the ground. */
  get range(): number {
    return this.camera.position.distanceTo(this.target);
  }

  get isMoving(): boolean {
    return this.held.size > 0;
  }

  place(eye: Triple, target: Triple): void {
    this.camera.position.set(...eye);
    this.target.set(...target);
    this.orbit.update();
    this.onMove();
  }

  /** Follows the keys that are held. */
  advance(seconds: number): void {
    const step = new THREE.Vector3();
    for (const key of this.held) {
      step.add(new THREE.Vector3(...(directions[key] ?? [0, 0, 0])));
    }
    if (this.isMoving) {
      this.move(
        step.multiplyScalar(seconds * clamp(this.range / 3, 10, 1e7) * (this.isHurrying ? 4 : 1)),
      );
    }
  }

  dispose(): void {
    this.orbit.dispose();
  }

  private press(event: KeyboardEvent, isDown: boolean): void {
    this.isHurrying = event.shiftKey;
    if (!isDown) {
      this.held.delete(event.code);
    } else if (event.code in directions && !event.ctrlKey && !event.metaKey) {
      this.held.add(event.code);
      this.onMove();
    }
  }

  /** Along the camera's own axes. The target goes along. */
  private move(step: THREE.Vector3): void {
    step.applyQuaternion(this.camera.quaternion);
    this.camera.position.add(step);
    this.target.add(step);
    this.onMove();
  }

  private turn(across: number, down: number): void {
    const radiansPerPixel = 0.004;
    const ahead = new THREE.Spherical().setFromVector3(
      this.target.clone().sub(this.camera.position),
    );
    ahead.theta -= across * radiansPerPixel;
    ahead.phi = clamp(ahead.phi + down * radiansPerPixel, 0.02, Math.PI - 0.02);
    this.target.setFromSpherical(ahead).add(this.camera.position);
    this.camera.lookAt(this.target);
    this.onMove();
  }
}
