import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readAutowareEntries, updateAutowareEntry } from '../../../src/main/formats/autoware';
import { updateAutoware } from '../../../src/main/workflows/exporters/autoware';
import { compose, fromTranslation, fromXyzRpy, invert, poseError, toRows } from '../../../src/shared/pose';
import { describeTransform } from '../../../src/shared/result';
import { dataPath, lacksData } from '../../support/data';
import { scratchFolder } from '../../support/recordings';

const POSE = fromXyzRpy([0.1, -0.2, 0.3], [0.01, -0.02, 1.5]);
const mounted = (frame: string, heightM: number) => ({
  topic: '',
  frame,
  mount: { parent: `${frame}_base_link`, matrix: toRows(fromTranslation([0, 0, heightM])) },
});
const entryOf = (text: string, child: string) => readAutowareEntries(text, 'kit').find((it) => it.child === child);
const expectPose = (a, b) => expect(Object.values(poseError(a, b))).toEqual([0, 0].map((it) => expect.closeTo(it, 5)));

describe("Autoware's files", () => {
  it('refuses to change an entry that another shares', () => {
    const text = 'kit:\n  a: &same { x: 1, y: 0, z: 0, roll: 0, pitch: 0, yaw: 0 }\n  b: *same\n';
    expect(() => updateAutowareEntry(text, { parent: 'kit', child: 'a', pose: POSE }, 'kit.yaml')).toThrow(/anchor/);
  });

  describe.skipIf(lacksData('the sample sensor kit'))('of the sample sensor kit', () => {
    const [top, left] = [mounted('velodyne_top', 0.06611), mounted('velodyne_left', 0.0377)];

    async function updated(accepted: object) {
      const folder = scratchFolder();
      const config = dataPath('robots/autoware-sensor-kit/sample_sensor_kit_description/config');
      for (const name of ['sensor_kit_calibration.yaml', 'sensors_calibration.yaml']) {
        cpSync(join(config, name), join(folder, name));
      }
      const { files, notes } = await updateAutoware(accepted, folder);
      const before = readFileSync(files[0].path, 'utf8');
      const T_kit_top = compose(entryOf(before, 'velodyne_top_base_link').pose, fromTranslation([0, 0, 0.06611]));
      return { files, notes, before, T_kit_top };
    }

    it("moves a lidar's mount, and no other character", async () => {
      const transforms = [describeTransform(top.frame, left.frame, POSE, {})];
      const { files, before, T_kit_top } = await updated({ align: { transforms, sensors: [top, left] } });
      const mount = entryOf(files[0].text, 'velodyne_left_base_link').pose;
      expectPose(compose(mount, fromTranslation([0, 0, 0.0377])), compose(T_kit_top, POSE));
      const old = before.split('\n');
      expect(files[0].text.split('\n').filter((line, i) => line !== old[i])).toHaveLength(6);
    });

    it('adds a radar that the kit lacks, where the lidar puts it', async () => {
      const radar = { topic: '', frame: 'front/radar_link', mount: { ...top.mount, parent: 'sensor_kit_base_link' } };
      const metrics = { pairs: 0, usedPairs: 0, enough: true, nextPlacement: null, leaveOneOut: null, pairDetails: [] };
      const transforms = [describeTransform(radar.frame, top.frame, POSE, {})];
      const { files, notes, before, T_kit_top } = await updated({
        radar: { transforms, sensors: [top, radar], metrics },
      });
      expectPose(entryOf(files[0].text, radar.frame).pose, compose(T_kit_top, invert(POSE)));
      expect(files[0].text.split('\n').toSpliced(1, 7).join('\n')).toBe(before);
      expect(notes).toEqual([expect.stringContaining('Added front/radar_link in sensor_kit_base_link')]);
    });
  });
});
