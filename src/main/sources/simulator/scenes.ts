import { fromXyzRpy } from '../../../shared/pose';
import { box, cylinder, placeSolids, type Solid } from '../../../shared/solid';
import { Random } from '../../numerics/random';

/** The floor is z = 0, and the robot starts at the origin, facing +x. */
export interface Scene {
  solids: readonly Solid[];
  movers?: (timeS: number) => Solid[];
}

const FLOOR = box([200, 200, 1], [0, 0, -0.5]);
const CLEARANCE_M = 0.9;

function shell(lengthM: number, widthM: number, heightM: number): Solid[] {
  return [
    FLOOR,
    box([lengthM + 2, widthM + 2, 1], [0, 0, heightM + 0.5]),
    ...[-1, 1].map((side) => box([1, widthM + 2, heightM], [(side * (lengthM + 1)) / 2, 0, heightM / 2])),
    ...[-1, 1].map((side) => box([lengthM + 2, 1, heightM], [0, (side * (widthM + 1)) / 2, heightM / 2])),
  ];
}

function table(lengthM: number, widthM: number): Solid[] {
  const legs = [-1, 1].flatMap((a) =>
    [-1, 1].map((b) => cylinder(0.025, 0.7, [a * 0.45 * lengthM, b * 0.42 * widthM, 0.35])),
  );
  return [box([lengthM, widthM, 0.04], [0, 0, 0.72]), ...legs];
}

/** A table, a pillar, a cupboard or a crate, standing on the origin. */
function furniture(random: Random, kind: number): { solids: Solid[]; radiusM: number } {
  const [lengthM, widthM] = [random.uniform(0.6, 1.5), random.uniform(0.4, 0.8)];
  const radiusM = Math.hypot(lengthM, widthM) / 2;
  if (kind === 0) return { solids: table(lengthM, widthM), radiusM };
  if (kind === 1) return { solids: [cylinder(widthM / 3, 2.4, [0, 0, 1.2])], radiusM: widthM / 3 };
  const heightM = kind === 2 ? random.uniform(1.4, 2.1) : random.uniform(0.4, 1.1);
  return { solids: [box([lengthM, widthM, heightM], [0, 0, heightM / 2])], radiusM };
}

/** Re-expresses solids for a robot that stands at x, y and faces any way. */
function seenFrom(random: Random, x: number, y: number, solids: Solid[]): Solid[] {
  const turned = fromXyzRpy([0, 0, 0], [0, 0, random.uniform(-Math.PI, Math.PI)]);
  return placeSolids(turned, placeSolids(fromXyzRpy([-x, -y, 0], [0, 0, 0]), solids));
}

function room(random: Random): Scene {
  const [lengthM, widthM] = [random.uniform(6, 10), random.uniform(5, 8)];
  const [robotX, robotY] = [random.uniform(-0.2, 0.2) * lengthM, random.uniform(-0.2, 0.2) * widthM];
  const solids = shell(lengthM, widthM, random.uniform(2.5, 3.2));
  for (let placed = 0; placed < 11;) {
    const piece = furniture(random, placed % 5);
    const [x, y] = [random.uniform(-0.46, 0.46) * lengthM, random.uniform(-0.46, 0.46) * widthM];
    if (Math.hypot(x - robotX, y - robotY) < CLEARANCE_M + piece.radiusM) continue;
    solids.push(...placeSolids(fromXyzRpy([x, y, 0], [0, 0, random.uniform(0, Math.PI)]), piece.solids));
    placed++;
  }
  return { solids: seenFrom(random, robotX, robotY, solids) };
}

/** Three people who circle the robot at walking pace. */
function people(random: Random): Scene {
  const { solids } = room(random);
  const walks = [1.3, 1.8, 2.3].map((radiusM) => ({
    radiusM,
    startRad: random.uniform(-1.5, 1.5),
    rateRadS: ((random.index(2) * 2 - 1) * random.uniform(0.4, 1.3)) / radiusM,
  }));
  const movers = (timeS: number): Solid[] =>
    walks.map(({ radiusM, startRad, rateRadS }) => {
      const angle = startRad + rateRadS * timeS;
      return cylinder(0.2, 1.75, [radiusM * Math.cos(angle), radiusM * Math.sin(angle), 0.875]);
    });
  return { solids, movers };
}

const BUILDERS = {
  room,
  people,
  /** Runs along x, further than any lidar reaches. */
  corridor: (random) => {
    const walls = shell(190, random.uniform(2, 3.2), random.uniform(2.4, 3));
    return { solids: placeSolids(fromXyzRpy([0, random.uniform(-0.3, 0.3), 0], [0, 0, 0]), walls) };
  },
  /** An empty room, which looks the same after half a turn. */
  symmetric: (random) => {
    const walls = shell(random.uniform(5, 8), random.uniform(4, 5), random.uniform(2.5, 3));
    return { solids: seenFrom(random, random.uniform(-0.5, 0.5), random.uniform(-0.5, 0.5), walls) };
  },
  /** One wall ahead of the robot. */
  wall: (random) => ({ solids: [FLOOR, box([1, 190, 4], [random.uniform(2, 4), 0, 2])] }),
  floor: () => ({ solids: [FLOOR] }),
} satisfies Record<string, (random: Random) => Scene>;

export type SceneName = keyof typeof BUILDERS;
export const SCENE_NAMES = Object.keys(BUILDERS) as SceneName[];

export const createScene = (name: SceneName, seed: number): Scene => BUILDERS[name](new Random(seed));
