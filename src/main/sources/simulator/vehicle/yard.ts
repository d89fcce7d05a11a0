import { box, cylinder, type Solid } from '../../../../shared/solid';
import { add, DEGREE, type Vec3 } from '../../../../shared/vector';
import { Random } from '../../../numerics/random';
import type { Scene } from '../scenes';
import type { Target } from './ars408';
import { Operator, polar } from './operator';
import { person, reflectorOnTripod } from './props';

/** A calibration on open ground in front of a parked vehicle, in the world frame. */
export interface Yard {
  scene: Scene;
  targets(timeS: number): Target[];
  durationS: number;
  /** The reflector's corner at each placement. */
  corners: Vec3[];
}

interface Placement {
  rangeM: number;
  azimuthRad: number;
  corner: Vec3;
  facingRad: number;
  ghosts: Target[];
}

const [NEAREST_M, FARTHEST_M] = [4, 25];
const WIDEST_RAD = 35 * DEGREE;
const CARRIED: Vec3 = [0, 0.3, 1.1];

/** Steady false echoes of one placement: a second bounce, and a side lobe at the same range. */
function ghostsOf(eye: Vec3, rangeM: number, azimuthRad: number, random: Random): Target[] {
  const lobeRad = (2 * random.index(2) - 1) * random.uniform(6, 25) * DEGREE;
  return [polar(2 * rangeM, azimuthRad), polar(rangeM, azimuthRad + lobeRad)]
    .filter(() => random.uniform() < 0.5)
    .map((offset) => ({ position: add(eye, offset), key: random.bits(), strength: 1, visibility: 0.8, wanderM: 0.02 }));
}

/** From side to side and from near to far, with more at both ends, as the tab advises. Height and aim are by eye. */
function placementsOf(eye: Vec3, count: number, random: Random): Placement[] {
  return Array.from({ length: count }, (_, index) => {
    const share = Math.sin(((Math.PI / 2) * (index + random.uniform(0.3, 0.7))) / count) ** 2;
    const rangeM = NEAREST_M + (FARTHEST_M - NEAREST_M) * share;
    const azimuthRad = [1, -1, 0][index % 3] * 0.7 * WIDEST_RAD + random.uniform(-0.3, 0.3) * WIDEST_RAD;
    return {
      rangeM,
      azimuthRad,
      corner: add(eye, polar(rangeM, azimuthRad, random.uniform(-0.05, 0.1))),
      facingRad: azimuthRad + Math.PI + random.gaussian(5 * DEGREE),
      ghosts: ghostsOf(eye, rangeM, azimuthRad, random),
    };
  });
}

/** Posts and parked cars round the working area, and echoes from drains inside it. */
function clutterOf([x, y, z]: Vec3, placements: readonly Placement[], random: Random): [Solid[], Target[]] {
  const solids = [box([300, 300, 1], [0, 0, -0.5]), box([1, 70, 5], [x + 42, y, 2.5])];
  const targets: Target[] = [];
  for (let index = 0; index < 30; index++) {
    const inside = index >= 24;
    const offset = inside
      ? polar(random.uniform(6, 28), random.uniform(-45, 45) * DEGREE)
      : index % 3
        ? polar(random.uniform(31, 40), random.uniform(-50, 50) * DEGREE)
        : polar(random.uniform(10, 28), (2 * (index % 2) - 1) * random.uniform(52, 58) * DEGREE);
    const [px, py] = add([x, y, 0], offset);
    if (placements.some(({ corner }) => Math.hypot(corner[0] - px, corner[1] - py) < 2.5)) continue;
    const isCar = index % 3 === 1;
    if (!inside) solids.push(isCar ? box([4.4, 1.8, 1.5], [px + 2.2, py, 0.75]) : cylinder(0.08, 4, [px, py, 2]));
    targets.push({ position: [px, py, z], key: index, strength: 1, visibility: random.uniform(0.4, 1), wanderM: 0.04 });
  }
  return [solids, targets];
}

/** `eye` is where the radar is. */
export function createYard(eye: Vec3, count: number, seed: number): Yard {
  const random = new Random(seed, 2);
  const placements = placementsOf(eye, count, random);
  const [solids, clutter] = clutterOf(eye, placements, random);
  const onGround = ([x, y]: Vec3): Vec3 => [x, y, 0];
  const corners = placements.map(({ corner }) => corner);
  const operator = new Operator(corners.map(onGround), onGround(eye), random);

  function movers(timeS: number): Solid[] {
    const { position, crouching, placement } = operator.at(timeS);
    const standing = placement === undefined ? undefined : placements[placement];
    const tripod = reflectorOnTripod(standing?.corner ?? add(position, CARRIED), standing?.facingRad ?? 0);
    return [...person(position, crouching), ...tripod];
  }

  function targets(timeS: number): Target[] {
    const { position, placement } = operator.at(timeS);
    const body = { position: add(position, [0, 0, eye[2]]), key: -1, strength: 0.5, visibility: 0.9, wanderM: 0.05 };
    if (placement === undefined) return [...clutter, body];
    const { corner, ghosts } = placements[placement];
    const reflector = { position: corner, key: 100 + placement, strength: 5, visibility: 0.95, wanderM: 0 };
    return [...clutter, body, reflector, ...ghosts];
  }
  return { scene: { solids, movers }, targets, durationS: operator.durationS, corners };
}
