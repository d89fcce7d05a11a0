import { AxesHelper, Group } from 'three';
import { IDENTITY } from '../../shared/pose';
import type { SceneContent, SceneStyle } from './content';
import { discard, place, type Label, type Layer } from './layer';

const AXIS_LENGTH_M = 0.35;

/** The named axes of the view's frame and of each sensor. */
export class FrameLayer implements Layer {
  readonly root = new Group();

  update({ frame, clouds, classed }: SceneContent, style: SceneStyle): void {
    const sensors = clouds.filter(({ colour }) => !colour && !classed);
    const poses = new Map([[frame, IDENTITY], ...sensors.map(({ name, pose }) => [name, pose] as const)]);
    const shown = [...poses].filter(([name]) => clouds.length && style.show.frames && !style.hiddenClouds.has(name));
    discard(this.root.children.slice(shown.length));
    shown.forEach(([name, pose], index) => {
      if (index === this.root.children.length) this.root.add(new AxesHelper(AXIS_LENGTH_M));
      place(this.root.children[index], pose).name = name;
    });
  }

  labels(): Label[] {
    return this.root.children.map(({ name, position }) => ({ text: name, position }));
  }
}
