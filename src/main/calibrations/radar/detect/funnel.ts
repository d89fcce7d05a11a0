import { add, cross, dot, norm, normalize, scale, subtract, type Vec3 } from '../../../../shared/vector';
import { sum } from '../../../numerics/statistics';
import { meanOf } from '../fit/closed-form';

/**
 * Inside a trihedral, a point at a distance from the axis lies this many times as far in front of the corner: from
 * 0.71 on the edges to 1.41 in the middle of a face.
 */
const DEPTH_PER_RADIUS = 1.1;
/** An axis that is only estimated makes a real funnel look shallower, but no shallower than this. */
const LEAST_SEEN_SLOPE = 0.7;
/** In the squared spread of a view's radii: what the rule counts for, and the most that one view does. */
const WEIGHT_M2 = { rule: 0.02, view: 0.02 };

/**
 * The radar measures the range of the inner corner, and the lidar hits the faces in front of it. How deep this
 * reflector looks is learnt from all its good views, since a covered or mirror-like one shows the lidar no depth.
 */
export class Funnel {
  #weight = WEIGHT_M2.rule;
  #slope = DEPTH_PER_RADIUS;

  cornerOf(head: readonly Vec3[], isGoodView: boolean): Vec3 {
    const middle = meanOf(head);
    const sight = normalize(middle);
    const offsets = head.map((point) => subtract(point, middle));
    const radii = offsets.map((offset) => norm(cross(offset, sight)));
    const meanRadius = sum(radii) / radii.length;
    const spread = sum(radii.map((radius) => (radius - meanRadius) ** 2));
    if (isGoodView && spread > 0) {
      const slope = -sum(radii.map((radius, i) => (radius - meanRadius) * dot(offsets[i], sight))) / spread;
      const weight = Math.min(spread, WEIGHT_M2.view);
      this.#slope += ((slope - this.#slope) * weight) / (this.#weight += weight);
    }
    const hollowness = Math.min(1, Math.max(0, this.#slope / LEAST_SEEN_SLOPE));
    return add(middle, scale(sight, hollowness * DEPTH_PER_RADIUS * meanRadius));
  }
}
