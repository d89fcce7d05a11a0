import { InputError } from '../../../shared/errors';
import { compose, invert, type Pose } from '../../../shared/pose';
import type { Source } from '../source';
import { createScene, SCENE_NAMES } from './scenes';
import { simulatedSource } from './source';
import { createStretch } from './stretch';

export const DEMO_ROBOTS = [{ name: 'stretch4', title: 'Stretch 4', create: createStretch }] as const;

export interface DemoOptions {
  robot?: string;
  scene?: string;
  seed?: number;
  durationS?: number;
}

export interface Demo {
  source: Source;
  urdf: string;
  /** For judging a result afterwards. No solver may see it. */
  truth: { parent: string; child: string; pose: Pose }[];
}

/** The same options always give the same demo. */
export function createDemo({ robot = 'stretch4', scene = 'room', seed = 1, durationS = 3 }: DemoOptions = {}): Demo {
  const kind = DEMO_ROBOTS.find(({ name }) => name === robot.toLowerCase());
  if (!kind)
    throw new InputError(
      `There is no demo robot "${robot}". The robots are ${DEMO_ROBOTS.map(({ name }) => name).join(', ')}.`,
    );
  const sceneName = SCENE_NAMES.find((name) => name === scene.toLowerCase());
  if (!sceneName) throw new InputError(`There is no demo scene "${scene}". The scenes are ${SCENE_NAMES.join(', ')}.`);
  const built = kind.create({ scene: createScene(sceneName, seed), seed });
  const [first, ...others] = built.lidars;
  return {
    source: simulatedSource(built, `Simulated ${kind.title}`, durationS),
    urdf: built.urdf,
    truth: [
      ...others.map(({ frame, T_base_lidar }) => ({
        parent: first.frame,
        child: frame,
        pose: compose(invert(first.T_base_lidar), T_base_lidar),
      })),
      { parent: 'base_footprint', child: 'base_link', pose: built.T_footprint_base },
    ],
  };
}
