import { BufferAttribute, BufferGeometry, Group, Points, type ShaderMaterial } from 'three';
import { seriesColour } from '../styles/colours';
import { createCloudMaterial, NO_VALUE, styleCloud } from './cloud-material';
import type { ColourMode, SceneCloud, SceneContent, SceneStyle } from './content';
import { discard, place, type Layer } from './layer';

/** A prime above any cloud's size: stepping by it visits each point once, and any first part is an even sample. */
const SCATTER = 15_485_863;

function valueAt({ residualM, inlier }: SceneCloud, mode: ColourMode, index: number): number {
  if (mode === 'inlier') return inlier?.[index] ? 1 : NO_VALUE;
  return residualM && !Number.isNaN(residualM[index]) ? residualM[index] : NO_VALUE;
}

class CloudPoints extends Points<BufferGeometry, ShaderMaterial> {
  #loaded?: { xyz: Float32Array; mode: ColourMode };

  constructor() {
    super(new BufferGeometry(), createCloudMaterial());
    this.frustumCulled = false;
  }

  get total(): number {
    return (this.#loaded?.xyz.length ?? 0) / 3;
  }

  load(cloud: SceneCloud, mode: ColourMode): void {
    if (this.#loaded?.xyz === cloud.xyz && this.#loaded.mode === mode) return;
    this.#loaded = { xyz: cloud.xyz, mode };
    const count = this.total;
    this.#reserve(count);
    const { position, value } = this.geometry.attributes;
    for (let i = 0, from = 0; i < count; i++, from = (from + SCATTER) % count) {
      position.setXYZ(i, cloud.xyz[3 * from], cloud.xyz[3 * from + 1], cloud.xyz[3 * from + 2]);
      value.setX(i, valueAt(cloud, mode, from));
    }
    position.needsUpdate = value.needsUpdate = true;
  }

  /** Leaves room to spare, so that playback reuses the buffers. */
  #reserve(count: number): void {
    if (count <= (this.geometry.attributes.position?.count ?? -1)) return;
    const capacity = Math.ceil(count * 1.25);
    this.geometry.dispose();
    this.geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(new Float32Array(3 * capacity), 3))
      .setAttribute('value', new BufferAttribute(new Float32Array(capacity), 1));
  }
}

export class CloudLayer implements Layer {
  readonly root = new Group();
  /** The clouds that have a colour of their own. */
  readonly classed = new Group();
  readonly #clouds: CloudPoints[] = [];

  update({ clouds, classed }: SceneContent, style: SceneStyle): void {
    discard(this.#clouds.splice(clouds.length));
    clouds.forEach((cloud, index) => {
      const points = (this.#clouds[index] ??= new CloudPoints());
      points.load(cloud, style.colourMode);
      points.visible = !style.hiddenClouds.has(cloud.name);
      styleCloud(points.material, style, classed ? '--muted' : seriesColour(index), cloud.colour);
      (cloud.colour ? this.classed : this.root).add(place(points, cloud.pose));
    });
  }

  /** Draws only this share of each cloud. */
  thin(share: number): void {
    for (const points of this.#clouds) points.geometry.setDrawRange(0, Math.ceil(points.total * share));
  }
}
