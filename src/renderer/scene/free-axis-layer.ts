import {
  ConeGeometry,
  CylinderGeometry,
  Group,
  Mesh,
  MeshBasicMaterial,
  TorusGeometry,
  Vector3,
  type BufferGeometry,
} from 'three';
import type { FreeAxis } from '../../shared/review';
import { themeColour } from '../styles/colours';
import type { SceneContent } from './content';
import { discard, type Label, type Layer } from './layer';

const HALF_LENGTH_M = 1.6;
const RING_RADIUS_M = 0.7;
const Y = new Vector3(0, 1, 0);

const head = (): BufferGeometry => new ConeGeometry(0.1, 0.3, 20);
const shaft = (radius: number): BufferGeometry => new CylinderGeometry(radius, radius, 2 * HALF_LENGTH_M);

/** Along y: a double arrow for a slide, an arrowed ring on a spindle for a turn. */
function partsOf(kind: FreeAxis['kind']): BufferGeometry[] {
  if (kind === 'translation') {
    return [
      shaft(0.028),
      head().translate(0, HALF_LENGTH_M, 0),
      head().translate(0, HALF_LENGTH_M, 0).rotateX(Math.PI),
    ];
  }
  const ring = new TorusGeometry(RING_RADIUS_M, 0.028, 8, 48, 1.7 * Math.PI);
  return [
    shaft(0.01),
    ring.rotateX(Math.PI / 2),
    head()
      .rotateX(-Math.PI / 2)
      .translate(RING_RADIUS_M, 0, 0),
  ];
}

/** The slides and turns that the data cannot measure, drawn over everything else. */
export class FreeAxisLayer implements Layer {
  readonly root = new Group();
  readonly #material = new MeshBasicMaterial({ depthTest: false, transparent: true });
  #axes: readonly FreeAxis[] = [];

  update({ freeAxes = [] }: SceneContent): void {
    this.#material.color.set(themeColour('--scene-free'));
    if (freeAxes === this.#axes) return;
    this.#axes = freeAxes;
    discard(this.root.children);
    for (const { kind, origin, direction } of freeAxes) {
      const marker = new Group().add(...partsOf(kind).map((part) => new Mesh(part, this.#material)));
      marker.position.set(...origin);
      marker.quaternion.setFromUnitVectors(Y, new Vector3(...direction).normalize());
      this.root.add(marker);
    }
  }

  labels(): Label[] {
    return this.#axes.map(({ origin, direction, label }) => ({
      text: `Not measured: ${label}`,
      position: new Vector3(...direction).setLength(HALF_LENGTH_M).add(new Vector3(...origin)),
      emphasised: true,
    }));
  }
}
