import { BufferAttribute, BufferGeometry, Group, LineBasicMaterial, LineSegments } from 'three';
import { themeColour } from '../styles/colours';
import type { SceneContent, SceneStyle } from './content';
import { discard, type Layer } from './layer';

const FAINT_OPACITY = 0.22;

/** Line drawings, such as boards and residuals. */
export class FigureLayer implements Layer {
  readonly root = new Group();

  update({ figures = [] }: SceneContent, style: SceneStyle): void {
    discard(this.root.children);
    for (const { name, xyz, colour, faint } of figures) {
      if (style.hiddenClouds.has(name)) continue;
      const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(xyz, 3));
      const material = new LineBasicMaterial({
        color: themeColour(colour),
        transparent: true,
        opacity: faint ? FAINT_OPACITY : 1,
      });
      this.root.add(new LineSegments(geometry, material));
    }
  }
}
