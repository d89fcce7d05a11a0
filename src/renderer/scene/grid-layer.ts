import { BufferGeometry, Float32BufferAttribute, LineBasicMaterial, LineSegments } from 'three';
import { themeColour } from '../styles/colours';
import type { SceneContent, SceneStyle } from './content';
import type { Layer } from './layer';

const RADIUS_CELLS = 20;

/** Lines one unit apart, which fade with distance from the origin. */
function gridGeometry(): BufferGeometry {
  const ends: number[][] = [];
  for (let line = -RADIUS_CELLS; line <= RADIUS_CELLS; line++) {
    for (let cell = -RADIUS_CELLS; cell < RADIUS_CELLS; cell++) {
      ends.push([line, cell, 0], [line, cell + 1, 0], [cell, line, 0], [cell + 1, line, 0]);
    }
  }
  const colours = ends.flatMap(([x, y]) => [1, 1, 1, 0.55 * Math.max(0, 1 - Math.hypot(x, y) / RADIUS_CELLS) ** 1.5]);
  return new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(ends.flat(), 3))
    .setAttribute('color', new Float32BufferAttribute(colours, 4));
}

export class GridLayer implements Layer {
  readonly root = new LineSegments(
    gridGeometry(),
    new LineBasicMaterial({ vertexColors: true, transparent: true, depthWrite: false }),
  );

  update(_: SceneContent, style: SceneStyle): void {
    this.root.scale.setScalar(style.gridCellM);
    this.root.visible = style.show.grid;
    this.root.material.color.set(themeColour('--scene-grid'));
  }
}
