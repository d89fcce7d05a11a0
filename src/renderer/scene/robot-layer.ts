import {
  BoxGeometry,
  CylinderGeometry,
  Group,
  Mesh,
  MeshLambertMaterial,
  SphereGeometry,
  type BufferGeometry,
} from 'three';
import type { Primitive, Solid } from '../../shared/solid';
import { themeColour } from '../styles/colours';
import type { SceneContent, SceneStyle } from './content';
import { discard, place, type Layer } from './layer';

function geometryOf(shape: Primitive): BufferGeometry {
  if (shape.kind === 'box') return new BoxGeometry(...shape.size);
  if (shape.kind === 'sphere') return new SphereGeometry(shape.radius, 24, 16);
  // A three.js cylinder stands along y, a URDF one along z.
  return new CylinderGeometry(shape.radius, shape.radius, shape.length, 32).rotateX(Math.PI / 2);
}

export class RobotLayer implements Layer {
  readonly root = new Group();
  readonly #material = new MeshLambertMaterial();
  #shapes = '';

  update({ robot = [] }: SceneContent, style: SceneStyle): void {
    this.root.visible = style.show.robot;
    this.#material.color.set(themeColour('--scene-robot'));
    this.#build(robot);
    robot.forEach(({ pose }, index) => place(this.root.children[index], pose));
  }

  /** Playback moves the same shapes, so they are built only when they change. */
  #build(robot: readonly Solid[]): void {
    const shapes = JSON.stringify(robot.map(({ shape }) => shape));
    if (shapes === this.#shapes) return;
    this.#shapes = shapes;
    discard(this.root.children);
    for (const { shape } of robot) this.root.add(new Mesh(geometryOf(shape), this.#material));
  }
}
