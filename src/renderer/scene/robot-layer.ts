import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  CylinderGeometry,
  DoubleSide,
  Group,
  Mesh,
  MeshLambertMaterial,
  SphereGeometry,
} from 'three';
import type { PlacedShape, Shape } from '../../shared/solid';
import { themeColour } from '../styles/colours';
import type { SceneContent, SceneStyle } from './content';
import { discard, place, type Layer } from './layer';

function geometryOf(shape: Shape): BufferGeometry {
  if (shape.kind === 'mesh') {
    const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(shape.triangles, 3));
    geometry.computeVertexNormals();
    return geometry;
  }
  if (shape.kind === 'box') return new BoxGeometry(...shape.size);
  if (shape.kind === 'sphere') return new SphereGeometry(shape.radius, 24, 16);
  // A three.js cylinder stands along y, a URDF one along z.
  return new CylinderGeometry(shape.radius, shape.radius, shape.length, 32).rotateX(Math.PI / 2);
}

export class RobotLayer implements Layer {
  readonly root = new Group();
  /** Mirrored meshes are wound the other way. */
  readonly #material = new MeshLambertMaterial({ side: DoubleSide });
  #shapes = '';

  update({ robot = [] }: SceneContent, style: SceneStyle): void {
    this.root.visible = style.show.robot;
    this.#material.color.set(themeColour('--scene-robot'));
    this.#build(robot);
    robot.forEach(({ pose }, index) => place(this.root.children[index], pose));
  }

  /** Playback moves the same shapes, so they are built only when they change. */
  #build(robot: readonly PlacedShape[]): void {
    const shapes = JSON.stringify(robot.map(({ shape }) => (shape.kind === 'mesh' ? shape.id : shape)));
    if (shapes === this.#shapes) return;
    this.#shapes = shapes;
    discard(this.root.children);
    for (const { shape } of robot) this.root.add(new Mesh(geometryOf(shape), this.#material));
  }
}
