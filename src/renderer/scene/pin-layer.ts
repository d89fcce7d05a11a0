import { BufferAttribute, BufferGeometry, Group, Points, PointsMaterial, Vector3 } from 'three';
import { themeColour } from '../styles/colours';
import type { SceneContent } from './content';
import { discard, type Label, type Layer } from './layer';

/** Places that the user can choose among. Their labels are buttons. */
export class PinLayer implements Layer {
  readonly root = new Group();
  #labels: Label[] = [];

  update({ pins = [] }: SceneContent): void {
    discard(this.root.children);
    this.#labels = pins.map(({ name, xyz, chosen }) => ({
      text: name,
      position: new Vector3(...xyz),
      emphasised: chosen,
      pickable: true,
    }));
    if (pins.length === 0) return;
    const geometry = new BufferGeometry().setAttribute(
      'position',
      new BufferAttribute(Float32Array.from(pins.flatMap(({ xyz }) => xyz)), 3),
    );
    this.root.add(
      new Points(
        geometry,
        new PointsMaterial({
          color: themeColour('--accent'),
          size: 7,
          sizeAttenuation: false,
          depthTest: false,
          transparent: true,
        }),
      ),
    );
  }

  labels(): Label[] {
    return this.#labels;
  }
}
