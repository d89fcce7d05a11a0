import { Object3D, type Scene } from 'three';
import { TransformControls } from 'three/addons/controls/TransformControls.js';
import type { Pose } from '../../shared/pose';
import type { CameraRig } from './camera-rig';
import { place } from './layer';

export interface GizmoTarget {
  pose: Pose;
  mode: 'translate' | 'rotate';
}

/** Handles with which the user drags a pose. */
export class Gizmo {
  readonly #handle = new Object3D();
  readonly #controls: TransformControls;
  readonly #rig: CameraRig;

  constructor(
    scene: Scene,
    rig: CameraRig,
    canvas: HTMLElement,
    on: { change: () => void; drag: (pose: Pose) => void },
  ) {
    this.#rig = rig;
    this.#controls = new TransformControls(rig.camera, canvas);
    this.#controls.setSize(1.25);
    this.#controls.addEventListener('change', on.change);
    this.#controls.addEventListener('dragging-changed', ({ value }) => (rig.controls.enabled = !value));
    this.#controls.addEventListener('objectChange', () => {
      this.#handle.updateMatrix();
      on.drag(this.#handle.matrix.clone().transpose().toArray());
    });
    scene.add(this.#handle, this.#controls.getHelper());
  }

  update(target: GizmoTarget | undefined): void {
    if (!target) return void this.#controls.detach();
    if (!this.#controls.dragging) place(this.#handle, target.pose);
    if (!this.#controls.object) this.#rig.centreOn(this.#handle.position);
    this.#controls.attach(this.#handle).setMode(target.mode);
  }

  dispose(): void {
    this.#controls.dispose();
  }
}
