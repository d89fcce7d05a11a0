import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  Vector3,
} from 'three';
import { themeColour } from '../styles/colours';
import type { SceneContent, SceneStyle } from './content';
import { discard, type Label, type Layer } from './layer';

const FAINT_OPACITY = 0.22;
const FILL_OPACITY = 0.08;

const geometryOf = (xyz: Float32Array): BufferGeometry =>
  new BufferGeometry().setAttribute('position', new BufferAttribute(xyz, 3));

/** Line drawings, such as boards and residuals. */
export class FigureLayer implements Layer {
  readonly root = new Group();
  #labels: Label[] = [];

  labels(): Label[] {
    return this.#labels;
  }

  update({ figures = [] }: SceneContent, style: SceneStyle): void {
    discard(this.root.children);
    this.#labels = figures
      .flatMap(({ name, labels = [] }) => (style.hiddenClouds.has(name) ? [] : labels))
      .map((label) => ({ ...label, position: new Vector3(...label.position) }));
    for (const { name, xyz, colour, faint, fill } of figures) {
      if (style.hiddenClouds.has(name)) continue;
      const material = new LineBasicMaterial({
        color: themeColour(colour),
        transparent: true,
        opacity: faint ? FAINT_OPACITY : 1,
      });
      this.root.add(new LineSegments(geometryOf(xyz), material));
      if (!fill) continue;
      const glass = {
        color: material.color,
        transparent: true,
        opacity: FILL_OPACITY,
        side: DoubleSide,
        depthWrite: false,
      };
      this.root.add(new Mesh(geometryOf(fill), new MeshBasicMaterial(glass)));
    }
  }
}
