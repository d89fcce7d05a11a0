import { add, DEGREE, norm, scale, subtract, type Vec3 } from '../../../../shared/vector';
import type { Random } from '../../../numerics/random';

export const polar = (rangeM: number, azimuthRad: number, z = 0): Vec3 => [
  rangeM * Math.cos(azimuthRad),
  rangeM * Math.sin(azimuthRad),
  z,
];

/** A stretch of the operator's work, in a straight line at an even pace. */
interface Leg {
  startS: number;
  endS: number;
  from: Vec3;
  to: Vec3;
  crouching: boolean;
  /** Where the tripod stands, as an index of the placements. Absent while it is carried. */
  placement?: number;
}

export interface Moment extends Pick<Leg, 'crouching' | 'placement'> {
  position: Vec3;
}

const OPENING_S = 6;
const PACE_M_S = 1.5;
const ARM_M = 0.45;

/** Someone who comes out from beside the vehicle, and at each place crouches to set up the tripod, steps away and waits. */
export class Operator {
  readonly #legs: Leg[] = [];

  /** `places` are on the ground; `origin` is under the radar. */
  constructor(places: readonly Vec3[], origin: Vec3, random: Random) {
    const start = add(origin, [-1, -3, 0]);
    this.#legs.push({ startS: 0, endS: OPENING_S, from: start, to: start, crouching: false });
    places.forEach((place, placement) => {
      const [x, y] = subtract(place, origin);
      const outwards = Math.atan2(y, x);
      const behind = add(place, polar(ARM_M, outwards + random.uniform(-60, 60) * DEGREE));
      const sideways = (2 * random.index(2) - 1) * random.uniform(30, 110) * DEGREE;
      this.#go(behind);
      this.#stay(random.uniform(1, 2.5), true, placement);
      this.#go(add(place, polar(random.uniform(2.2, 3.2), outwards + sideways)), placement);
      this.#stay(random.uniform(2, 3), random.uniform() < 0.25, placement);
      this.#go(behind, placement);
    });
  }

  get durationS(): number {
    return this.#last.endS;
  }

  get #last(): Leg {
    return this.#legs[this.#legs.length - 1];
  }

  #go(to: Vec3, placement?: number): void {
    const { endS: startS, to: from } = this.#last;
    const endS = startS + norm(subtract(to, from)) / PACE_M_S;
    this.#legs.push({ startS, endS, from, to, crouching: false, placement });
  }

  #stay(seconds: number, crouching: boolean, placement: number): void {
    const { endS: startS, to } = this.#last;
    this.#legs.push({ startS, endS: startS + seconds, from: to, to, crouching, placement });
  }

  at(timeS: number): Moment {
    const { startS, endS, from, to, crouching, placement } = this.#legs.find((leg) => timeS < leg.endS) ?? this.#last;
    const share = Math.min(1, (timeS - startS) / (endS - startS));
    return { position: add(from, scale(subtract(to, from), share)), crouching, placement };
  }
}
