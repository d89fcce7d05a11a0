import { Box3, PerspectiveCamera, Vector3 } from 'three';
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

/** The share of the picture that fitted data takes, which leaves room for the toolbars. */
const FILL = 0.86;
const LEAST_RADIUS_M = 0.25;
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

  /** Centres the points in the picture, and backs away until they are all in it. */
  fit({ points }: Extent, view: ViewName): void {
    const { camera, controls } = this;
    camera.fov = VIEWS[view].fovDeg;
    camera.position.fromArray(VIEWS[view].from);
    camera.lookAt(0, 0, 0);
    const toCamera = camera.quaternion.clone().invert();
    const seen = points.map((point) => new Vector3(...point).applyQuaternion(toCamera));
    const middle = new Box3().setFromPoints(seen).getCenter(new Vector3());
    const slope = Math.tan((camera.fov / 2) * DEGREE) * FILL;
    const distances = seen.map((point) => {
      const { x, y, z } = point.sub(middle);
      return z + Math.max(Math.abs(x) / camera.aspect, Math.abs(y), LEAST_RADIUS_M) / slope;
    });
    controls.target.copy(middle).applyQuaternion(camera.quaternion);
    camera.position.setLength(Math.max(...distances)).add(controls.target);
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
