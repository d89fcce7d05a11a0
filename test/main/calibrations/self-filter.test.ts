import { describe, expect, it } from 'vitest';
import { poseScan, SelfFilter } from '../../../src/main/calibrations/self-filter/filter';
import { proposePadding } from '../../../src/main/calibrations/self-filter/padding';
import { ReturnCollector } from '../../../src/main/calibrations/self-filter/returns';
import { loadParts } from '../../../src/main/formats/description/meshes';
import { useWorkspace } from '../../../src/main/numerics/workspace';
import { JointHistory, Poser } from '../../../src/main/robot/poser';
import { TransformTree } from '../../../src/main/robot/transform-tree';
import { parseUrdf } from '../../../src/main/robot/urdf';
import { recordsOf } from '../../../src/shared/cloud';
import { compose, fromTranslation } from '../../../src/shared/pose';
import { CAUSES, linkPaddingsOf, withCalibratedPadding } from '../../../src/shared/self-filter';
import { ZERO } from '../../../src/shared/vector';
import { bodyOver, filterRules, loadStretch, scanStretch, scoreFilter, waving } from '../../support/body';
import { lacksData } from '../../support/data';

const collision = (name: string, xyz: string, size: string) =>
  `<collision name="${name}"><origin xyz="${xyz}"/><geometry><box size="${size}"/></geometry></collision>`;
const joint = (child: string, type: string, inside: string) =>
  `<joint name="${child}" type="${type}"><parent link="base_link"/><child link="${child}"/>${inside}</joint>`;
const robotOf = (base: string, sensorOrigin: string, more = '') =>
  `<robot name="r"><link name="base_link">${base}</link><link name="laser"/>${joint('laser', 'fixed', `<origin ${sensorOrigin}/>`)}${more}</robot>`;

async function label(
  urdf: string,
  points: number[][],
  settings = {},
  setup = {},
  { timesS = undefined as number[] | undefined, history = new JointHistory(), frame = 'laser' } = {},
) {
  const robot = parseUrdf(urdf, 'r.urdf');
  const body = {
    parts: (await loadParts(robot, {}, ['collision'])).parts,
    poser: new Poser(robot, new TransformTree(), history),
  };
  const rules = filterRules(settings, setup);
  const records = recordsOf({ count: points.length, xyz: Float32Array.from(points.flat()), origin: ZERO });
  const scan = { frame, stampNs: 0n, points: records, timesS: () => timesS && Float32Array.from(timesS) };
  const { labels, box } = useWorkspace((workspace) =>
    new SelfFilter(workspace, body, rules).label(poseScan(body, scan, rules)),
  );
  return { causes: [...labels].map((each) => CAUSES[each]), box };
}

describe('the box', () => {
  const urdf = robotOf(collision('hull', '0 0 0.2', '1 0.6 0.4'), `rpy="0 0 ${Math.PI / 4}"`);
  const tolerance = (x: number, y: number, z: number) => ({
    method: 'box',
    boxToleranceXM: x,
    boxToleranceYM: y,
    boxToleranceZM: z,
  });

  it('is tested in its own frame when the sensor is turned by 45 degrees', async () => {
    const { causes } = await label(
      urdf,
      [
        [0.141, -0.495, 0.2],
        [0.424, -0.424, 0.2],
      ],
      tolerance(0, 0, 0),
    );
    expect(causes).toEqual(['inside', 'kept']);
  });

  it('moves each face out by half of the tolerance', async () => {
    const { box } = await label(urdf, [[1, 1, 1]], tolerance(0.2, 0.4, 0));
    expect([box.frame, ...box.min, ...box.size]).toEqual([
      'base_link',
      ...[-0.6, -0.5, 0, 1.2, 1, 0.4].map((value) => expect.closeTo(value, 9)),
    ]);
  });
});

it('casts no shadows from the origin of a cloud that was moved into base_link', async () => {
  const urdf = robotOf(collision('front', '1 0 0', '0.2 0.2 0.2'), '');
  const causesWith = async (setup) => (await label(urdf, [[3, 0, 0]], {}, setup, { frame: 'base_link' })).causes;
  expect([await causesWith({}), await causesWith({ sensorFrame: 'laser' })]).toEqual([['kept'], ['shadow']]);
});

describe('the links', () => {
  const urdf = robotOf(collision('front', '1 0 0', '0.2 0.2 0.2') + collision('left', '0 1 0', '0.2 0.2 0.2'), '');
  const points = [
    [0.85, 0, 0],
    [0, 0.85, 0],
    [3, 0, 0],
    [0.1, 0.1, 0],
    [-9, 0, 0],
    [NaN, 0, 0],
    [0, 0, 0],
  ];

  it.each([
    [
      'by the first cause that applies',
      { clipNearM: 0.2, clipFarM: 5 },
      {},
      'inside inside shadow clipped clipped kept kept',
    ],
    ['with no shadow beyond its longest', { maxShadowM: 2 }, {}, 'inside inside kept kept kept kept kept'],
    ['without an ignored shape', {}, { ignored: ['*::front'] }, 'kept inside kept kept kept kept kept'],
    [
      'by the strongest selector',
      {},
      { paddingM: { base_link: 0.01, 'base_link::1': 0.06 } },
      'kept inside shadow kept kept kept kept',
    ],
  ])('label points %s', async (_, settings, setup, expected) => {
    expect((await label(urdf, points, settings, setup)).causes.join(' ')).toBe(expected);
  });

  it.each([
    [{}, 'inside inside kept'],
    [{ pointTimes: false }, 'inside kept inside'],
    [{ pointTimes: false, timeOffsetS: 0.1 }, 'kept inside kept'],
  ])('are posed at the time of each point, with %j', async (settings, expected) => {
    const slider = `<link name="slider">${collision('s', '0 0 1', '0.1 0.1 0.1')}</link>${joint('slider', 'prismatic', '<axis xyz="1 0 0"/>')}`;
    const history = new JointHistory();
    for (const at of [0, 1]) history.add({ stampNs: BigInt(at * 1e8), positions: { slider: at / 2 } });
    const moving = [
      [0, 0, 0.95],
      [0.5, 0, 0.95],
      [0, 0, 0.95],
    ];
    const { causes } = await label(robotOf('', '', slider), moving, settings, {}, { timesS: [0, 0.1, 0.1], history });
    expect(causes.join(' ')).toBe(expected);
  });
});

describe.skipIf(lacksData('The self-filter on a Stretch 4'))(
  "on a Stretch 4's meshes with the arm moving",
  async () => {
    const stretch = await loadStretch().catch(() => undefined);
    const scans = stretch
      ? [0.2, 1.4, 2.2].map((timeS, i) =>
          scanStretch(stretch, waving, timeS, { frame: `lidar_${i % 2 ? 'right' : 'left'}_link` }),
        )
      : [];

    function calibrate(model: typeof stretch) {
      const [body, rules] = [bodyOver(model, waving, 3), filterRules()];
      return useWorkspace((workspace) => {
        const collector = new ReturnCollector(workspace, body.parts, rules.settings.clearanceM, () => 1);
        for (const scan of scans) collector.add(poseScan(body, scan, rules));
        return proposePadding(collector.links, rules.settings, []);
      });
    }

    it('removes 99.9 % of the body and keeps 99.9 % of what is over 10 cm away', () => {
      const { removed, kept, bodyReturns } = scoreFilter(bodyOver(stretch, waving, 3), scans);
      expect(bodyReturns).toBeGreaterThan(5000);
      expect(Math.min(removed, kept)).toBeGreaterThanOrEqual(0.999);
    });

    it('proposes paddings that remove the returns, and no wider ones', () => {
      const result = calibrate(stretch);
      const removedWith = (factor: number) => {
        const paddingM = Object.entries(withCalibratedPadding({}, result).paddingM).map(([link, value]) => [
          link,
          factor * value,
        ]);
        return scoreFilter(
          bodyOver(stretch, waving, 3),
          scans,
          filterRules({}, { paddingM: Object.fromEntries(paddingM) }),
        ).removed;
      };
      expect(result).toMatchObject({ verdict: 'good' });
      expect(removedWith(1)).toBeGreaterThanOrEqual(0.999);
      expect(removedWith(0.7)).toBeLessThan(0.999);
    });

    it('points out the link whose model is in the wrong place', () => {
      const parts = stretch.parts.map((part) =>
        /^(base|docking)/.test(part.link)
          ? { ...part, origin: compose(fromTranslation([0, 0, -0.04]), part.origin) }
          : part,
      );
      const result = calibrate({ ...stretch, parts });
      expect(result.verdict).toBe('weak');
      expect(
        linkPaddingsOf(result)
          .filter(({ disagrees }) => disagrees)
          .map(({ link }) => link),
      ).toContainEqual(expect.stringMatching(/^(base|docking)/));
    });
  },
);
