import { PerspectiveCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { DEGREE } from '../../shared/vector';
import type { Extent } from './extent';

/** From where each view looks. The flat views use so long a lens that walls show as lines. */
export const VIEWS = {
  '3D': { from: [-1, -0.7, 1], fovDeg: 35 },
  Top: { from: [0, -1e-4, 1], fovDeg: 1 },
  Side: { from: [0, -1, 0], fovDeg: 1 },
  Front: { from: [1, 0, 0], fovDeg: 1 },
} as const;
export type ViewName = keyof typeof VIEWS;

const KEY_TURN_RAD = 7.5 * DEGREE;
const KEY_ZOOM = 0.8;

/** A z-up camera, moved by pointer or keyboard. */
export class CameraRig {
  readonly camera = new PerspectiveCamera();
  readonly controls: OrbitControls;

  constructor(canvas: HTMLElement) {
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.listenToKeyEvents(canvas);
    this.controls.keyPanSpeed = 30;
    this.controls.keyRotateSpeed = (KEY_TURN_RAD * 500) / (2 * Math.PI);
    canvas.addEventListener('keydown', ({ key }) => {
      if (key === '+' || key === '=') this.#zoom(KEY_ZOOM);
      if (key === '-') this.#zoom(1 / KEY_ZOOM);
    });
  }

  /** Backs away until all eight corners of the extent are in the picture. */
  fit({ min, max }: Extent, view: ViewName): void {
    const { camera, controls } = this;
    const back = new Vector3(...VIEWS[view].from).normalize();
    const right = camera.up.clone().cross(back).normalize();
    const up = back.clone().cross(right);
    const half = new Vector3(...max)
      .sub(new Vector3(...min))
      .multiplyScalar(0.5)
      .addScalar(0.25);
    camera.fov = VIEWS[view].fovDeg;
    const slope = Math.tan((camera.fov / 2) * DEGREE);
    const distances = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => {
      const corner = new Vector3(bits & 1 ? 1 : -1, bits & 2 ? 1 : -1, bits & 4 ? 1 : -1).multiply(half);
      return corner.dot(back) + Math.max(Math.abs(corner.dot(right)) / camera.aspect, Math.abs(corner.dot(up))) / slope;
    });
    controls.target
      .set(...min)
      .add(new Vector3(...max))
      .multiplyScalar(0.5);
    // Seen from a corner, the box is larger than what it holds; seen flat, the toolbars need a margin.
    camera.position.copy(controls.target).addScaledVector(back, Math.max(...distances) * (view === '3D' ? 0.92 : 1.25));
    controls.update();
  }

  centreOn(point: Vector3): void {
    this.camera.position.add(point).sub(this.controls.target);
    this.controls.target.copy(point);
    this.controls.update();
  }

  /** Keeps the depth buffer's precision where the data is, at any zoom and with either lens. */
  updateDepthRange(): void {
    const distance = this.controls.getDistance();
    this.camera.near = Math.max(distance / 100, distance - 300);
    this.camera.far = distance + 1000;
    this.camera.updateProjectionMatrix();
  }

  #zoom(factor: number): void {
    this.camera.position.lerp(this.controls.target, 1 - factor);
    this.controls.update();
  }
}
