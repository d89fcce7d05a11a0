import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Project } from '../../../../src/main/project/project';
import { TransformTree } from '../../../../src/main/robot/transform-tree';
import { crossCheck } from '../../../../src/main/workflows/bundle/cross-check';
import { exportFrames } from '../../../../src/main/workflows/bundle/frames';
import { exportProject } from '../../../../src/main/workflows/export';
import { exportResults } from '../../../../src/main/workflows/exporters/results';
import { exportStretch } from '../../../../src/main/workflows/exporters/stretch';
import { compose, fromXyzRpy, IDENTITY, invert } from '../../../../src/shared/pose';
import { filesIn } from '../../../support/bundles';
import { launchedTransforms, urdfTransforms } from '../../../support/consumers';
import { temporaryFolders } from '../../../support/folders';
import { LEFT, madeUpResult, RIGHT, T_FOOTPRINT_BASE, T_LEFT_RIGHT } from '../../../support/results';

const [URDF, LAUNCH] = ['robot/calibrated.urdf', 'launch/static_transforms.launch.py'];
const robotFile = (name: string) =>
  readFileSync(join(import.meta.dirname, '../../../../resources/robots', name), 'utf8');
const STRETCH = robotFile('stretch4.urdf');
const newFolder = temporaryFolders();
const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 8));

const stored = (...given: Parameters<typeof madeUpResult>) => ({
  ...madeUpResult(...given),
  id: '0001',
  createdAt: '2026-01-01T00:00:00.000Z',
});
const floorOf = (child = 'base_link') => stored('floor', 'base_footprint', child, T_FOOTPRINT_BASE);

function lookup(edges, parent: string, child: string) {
  const tree = new TransformTree();
  for (const edge of edges) tree.add(edge.parent, edge.child, edge.pose);
  expect(tree.warnings).toEqual([]);
  return tree.lookup(parent, child);
}

/** The URDF and the launch file, once they have passed the cross-check. */
async function framesOf(accepted, urdf?: string, others = []) {
  const { files, notes } = exportFrames(accepted, others, urdf);
  await crossCheck([...others, ...files], accepted);
  const [described, launch] = [URDF, LAUNCH].map((path) => files.find((file) => file.path === path)?.text);
  return { urdf: described, launch, notes: notes.join('\n') };
}

const joint = (parent: string, child: string, type = 'fixed', xyz = '0 0 1') =>
  `<link name="${child}"/><joint name="to_${child}" type="${type}"><parent link="${parent}"/><child link="${child}"/><origin xyz="${xyz}"/></joint>`;
const robotOf = (...joints: string[]) => `<robot name="r"><link name="base_link"/>\n${joints.join('\n')}\n</robot>`;

describe('every form', () => {
  const T_head_left = lookup(urdfTransforms(STRETCH), 'head_link', LEFT);

  it.each([
    ['against the left lidar', fromXyzRpy([0.1, 0.2, 0.3], [0.4, Math.PI / 2, -1.1])],
    ['in its joint', compose(invert(T_head_left), fromXyzRpy([0.1, 0.2, 0.3], [0.4, -Math.PI / 2, -1.1]))],
  ])('gives Python the same matrices with the right lidar at a pitch of 90° %s', async (_, pose) => {
    const { urdf, launch } = await framesOf({ align: stored('align', LEFT, RIGHT, pose), floor: floorOf() }, STRETCH);
    for (const edges of [urdfTransforms(urdf), launchedTransforms(launch)]) {
      expect(lookup(edges, LEFT, RIGHT)).toEqual(near(pose));
      expect(lookup(edges, 'base_footprint', 'base_link')).toEqual(near(T_FOOTPRINT_BASE));
    }
  });

  it('passes the cross-check at any pose, on and beside the gimbal lock too', async () => {
    const angle = fc.double({ min: -Math.PI, max: Math.PI, noNaN: true });
    const locked = fc.tuple(fc.constantFrom(1, -1), fc.constantFrom(0, 1e-15, 1e-12, 1e-10, 1e-8, 1e-5));
    const pitch = fc.oneof(
      angle,
      locked.map(([side, gap]) => side * (Math.PI / 2 - gap)),
    );
    const property = fc.asyncProperty(angle, pitch, angle, fc.boolean(), async (roll, tilt, yaw, inJoint) => {
      const pose = compose(inJoint ? invert(T_head_left) : IDENTITY, fromXyzRpy([0.1, -0.2, 0.3], [roll, tilt, yaw]));
      const accepted = { align: stored('align', LEFT, RIGHT, pose), floor: floorOf() };
      const input = { robotId: 'r', accepted, existing: async () => ({ name: '' }) };
      const parts = [await exportStretch(input), await exportResults(input), exportFrames(accepted, [], STRETCH)];
      const { checks, notes } = await crossCheck(
        parts.flatMap(({ files }) => files),
        accepted,
      );
      expect([checks.length, notes]).toEqual([6, []]);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe('the cross-check', () => {
  const accepted = { align: stored('align', LEFT, RIGHT, T_LEFT_RIGHT) };
  const edge = { parent: LEFT, child: RIGHT, pose: T_LEFT_RIGHT };

  it.each([
    ['an inverted transform', [{ ...edge, pose: invert(T_LEFT_RIGHT) }]],
    ['a slip of a micrometre', [{ ...edge, pose: T_LEFT_RIGHT.with(3, T_LEFT_RIGHT[3] + 1e-6) }]],
    ['a pose that is not a number', [{ ...edge, pose: T_LEFT_RIGHT.with(3, NaN) }]],
    ['two mounts that imply another pose', [LEFT, RIGHT].map((child) => ({ parent: 'head', child, pose: IDENTITY }))],
    ['a wrong number', [{ name: 'fx', values: [600.1], expected: [600] }]],
    ['a missing number', [{ name: 'fx', values: [], expected: [600] }]],
  ])('refuses %s', async (_, reloaded) => {
    const file = { path: 'odd.yaml', text: '', where: '', reload: () => reloaded };
    await expect(crossCheck([file], accepted)).rejects.toThrow(/odd.yaml does not read back/);
  });

  it('reads the text, and not what it was made from', async () => {
    for (const file of exportFrames(accepted, [], STRETCH).files) {
      const text = file.text.replace('-0.1229', '-0.1228').replace(/(lidar_right_link"\/><origin xyz=")/, '$11');
      await expect(crossCheck([{ ...file, text }], accepted)).rejects.toThrow(file.path);
    }
  });
});

describe('the calibrated URDF', () => {
  it("differs from the robot's in the measured joints alone, whichever lidar was the target", async () => {
    const { urdf } = await framesOf(
      { align: stored('align', RIGHT, LEFT, invert(T_LEFT_RIGHT)), floor: floorOf() },
      STRETCH,
    );
    const changed = urdf.split('\n').filter((line, index) => line !== STRETCH.split('\n')[index]);
    expect(changed.map((line) => /child link="(\w+)"/.exec(line)[1])).toEqual(['base_link', RIGHT]);
  });

  it('moves a radar, after the lidar that it was measured against', async () => {
    const nominal = robotOf(joint('base_link', 'top'), joint('base_link', 'front'), joint('base_link', 'radar'));
    const accepted = {
      radar: stored('radar', 'radar', 'front', T_FOOTPRINT_BASE),
      align: stored('align', 'top', 'front', T_LEFT_RIGHT),
    };
    const edges = urdfTransforms((await framesOf(accepted, nominal)).urdf);
    expect(lookup(edges, 'base_link', 'top')).toEqual(near(fromXyzRpy([0, 0, 1], [0, 0, 0])));
    expect(lookup(edges, 'top', 'radar')).toEqual(near(compose(T_LEFT_RIGHT, invert(T_FOOTPRINT_BASE))));
  });

  it.each([
    ['hangs from base_link', robotOf(joint('base_link', 'base_footprint'))],
    ['is missing', robotOf()],
  ])('places a base_footprint that %s', async (_, nominal) => {
    const edges = urdfTransforms((await framesOf({ floor: floorOf() }, nominal)).urdf);
    expect(edges).toEqual([{ parent: 'base_link', child: 'base_footprint', pose: near(invert(T_FOOTPRINT_BASE)) }]);
  });

  it("does not take a floor in a lidar's frame for that lidar's mount", async () => {
    expect(await framesOf({ floor: floorOf(LEFT) }, STRETCH)).toMatchObject({
      urdf: undefined,
      notes: expect.stringMatching(/Solve the floor in base_link/),
    });
  });

  it('leaves out, as the launch file does, lidars with a moving joint between them', async () => {
    const nominal = robotOf(joint('base_link', 'a'), joint('base_link', 'neck', 'continuous'), joint('neck', 'b'));
    const exported = await framesOf({ align: stored('align', 'a', 'b', T_LEFT_RIGHT) }, nominal);
    expect(exported).toEqual({ notes: expect.stringMatching(/to_neck moves between them/) });
  });

  it("keeps the joints of each calibration's own description", async () => {
    const described = (arm: string, head: string) =>
      robotOf(
        joint('base_link', 'arm', 'continuous', arm),
        joint('base_link', 'head', 'fixed', head),
        joint('head', 'a'),
        joint('head', 'b'),
      );
    const others = [described('1 0 0', '0 0 1'), described('0 0 1', '2 0 0')].map((text, index) => ({
      path: `${index}.urdf`,
      text,
      urdf: true,
    }));
    const { urdf } = await framesOf(
      { align: stored('align', 'a', 'b', T_LEFT_RIGHT) },
      described('0 0 1', '0 0 1'),
      others,
    );
    const edges = urdfTransforms(urdf);
    expect(['arm', 'head'].map((link) => lookup(edges, 'base_link', link)[3])).toEqual([1, 2]);
    expect(lookup(edges, 'a', 'b')).toEqual(near(T_LEFT_RIGHT));
  });

  it('gives a frame that two results place one parent, and honours both, but adds no board', async () => {
    const handEye = stored('hand-eye', 'base_link', 'b', T_FOOTPRINT_BASE, { sensors: [{ topic: '/b', frame: 'b' }] });
    const board = stored('hand-eye', 'base_link', 'board', IDENTITY);
    const accepted = {
      align: stored('align', 'a', 'b', T_LEFT_RIGHT),
      'hand-eye': { ...handEye, transforms: [...handEye.transforms, ...board.transforms] },
    };
    const { urdf, launch } = await framesOf(accepted, robotOf(joint('base_link', 'a'), joint('base_link', 'b')));
    for (const edges of [urdfTransforms(urdf), launchedTransforms(launch)])
      expect(lookup(edges, 'base_link', 'a')).toEqual(near(compose(T_FOOTPRINT_BASE, invert(T_LEFT_RIGHT))));
    expect(urdf + launch).not.toContain('board');
  });

  it('declares the encoding that it is written in', async () => {
    const nominal = `<?xml version="1.0" encoding="UTF-16"?>\n${robotOf(joint('base_link', 'é'))}`;
    expect(urdfTransforms((await framesOf({ floor: floorOf() }, nominal)).urdf)[0].child).toBe('é');
  });
});

describe('names', () => {
  const ODD = `a"'<script>alert(1)</script>&amp;\\ é😀 #{x}`;

  it('stay text in the URDF and the launch file', async () => {
    const { urdf, launch } = await framesOf({ align: stored('align', 'base_link', ODD, T_LEFT_RIGHT) }, robotOf());
    expect([urdfTransforms(urdf)[0].child, launchedTransforms(launch)[0].child]).toEqual([ODD, ODD]);
  });

  it('that xacro would run stay out of the URDF, and those that pass for a flag out of the launch file', async () => {
    const exportOf = (frame: string) =>
      framesOf({ align: stored('align', 'base_link', frame, T_LEFT_RIGHT) }, robotOf());
    const expression = await exportOf('$(eval 1)');
    expect([expression.urdf, launchedTransforms(expression.launch)[0].child]).toEqual([undefined, '$(eval 1)']);
    expect(await exportOf('--ros-args')).toMatchObject({
      launch: undefined,
      notes: expect.stringMatching(/left out of launch/),
    });
  });

  it('stay text in the report, which marks what is weak, stale and simulated and fetches nothing', async () => {
    const project = await Project.create(newFolder(), ODD);
    onTestFinished(() => project.close());
    const findings = [{ code: 'x', severity: 'warning', message: ODD, advice: ODD }];
    const rest = {
      verdict: 'weak',
      simulated: true,
      findings,
      sensors: [{ topic: ODD, frame: ODD }],
      metrics: { [ODD]: 1 },
    };
    const cloud = { name: ODD, xyz: Float32Array.of(0, 0, 0, 1, 1, 1), before: IDENTITY, after: IDENTITY };
    const plot = {
      title: ODD,
      kind: 'line',
      xLabel: ODD,
      yLabel: ODD,
      x: [0, 1],
      series: [{ label: ODD, y: [1, null] }],
    };
    const review = { frame: ODD, clouds: [cloud], freeAxes: [], plots: [plot] };
    for (const result of [
      madeUpResult('floor', 'base_footprint', ODD, IDENTITY),
      madeUpResult('align', ODD, 'b', T_LEFT_RIGHT, rest),
    ])
      await project.accept((await project.addResult(result, review)).id);
    const path = join(newFolder(), 'bundle.zip');
    await exportProject(project, { kind: 'bundle', path }, { allowStale: true });
    const { 'report.html': report, 'README.txt': note } = filesIn(path);

    expect(report).not.toMatch(/<script|<link|<img|src=|url\(|@import|https?:|NaN|undefined/);
    expect(report).toContain('<h1>a&quot;&#39;&lt;script&gt;alert(1)&lt;/script&gt;&amp;amp;\\ é😀 #{x}</h1>');
    for (const text of ['! weak', '! stale', '≈ simulated', '−122.90 mm', '± 0.10 mm', '>Before<', '>After<'])
      expect(report).toContain(text);
    expect(note).toMatch(/Lidars \(0002-align\): weak, simulated\n {2}Floor \(0001-floor\): good, stale/);
    const listed = Object.keys(filesIn(path)).filter((file) => !['manifest.json', 'README.txt'].includes(file));
    expect(listed.filter((file) => !note.includes(file))).toEqual([]);
  });
});
