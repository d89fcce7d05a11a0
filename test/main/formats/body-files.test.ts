import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { parseSweepMetadata } from '../../../src/main/formats/body-shape/metadata';
import { formatModelFile, parseModelFile } from '../../../src/main/formats/body-shape/model-file';
import { NpzReader } from '../../../src/main/formats/body-shape/npz';
import { formatFilterYaml, parseFilterYaml } from '../../../src/main/formats/robot-body-filter';
import { createDecoder, encodeMessage, standardTopic } from '../../../src/main/formats/ros/codec';
import { createFilterableReader } from '../../../src/main/formats/ros/filterable';
import { filterRules, npzOf } from '../../support/body';
import { scratchFolder } from '../../support/recordings';

describe('npz', () => {
  const read = (bytes: Uint8Array) => {
    const path = join(scratchFolder(), 's.npz');
    writeFileSync(path, bytes);
    return new NpzReader().points(path).then((xyz) => [...xyz]);
  };
  const zipped = (descr: string, shape: string, data: Buffer, level = 6) => {
    const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': ${shape}, }\n`;
    return zipSync(
      {
        'points.npy': Buffer.concat([
          Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
          data,
        ]),
      },
      { level },
    );
  };
  const values = [1, 2, 3, 4, 5, 6];
  const floats = () => Buffer.from(Float32Array.from(values).buffer);

  it.each([
    ['column-major float64 with intensity', npzOf(values)],
    ['row-major float32, stored', zipped('<f4', '(2, 3)', floats(), 0)],
    ['big-endian', zipped('>f4', '(2, 3)', floats().swap32())],
  ])('reads %s', async (_, bytes) => expect(await read(bytes)).toEqual(values));

  it.each([
    [npzOf(values).subarray(0, 90), /s\.npz: is not an npz archive, or is cut off/],
    [npzOf(values).fill(255, 42, 60), /is damaged/],
    [zipped('|O', '(2, 3)', floats()), /does not hold plain numbers/],
    [zipped('<f4', '(2000000000, 3)', floats()), /is cut off/],
    [zipped('<f4', '(6,)', floats()), /shape/],
  ])('refuses a bad file: %#', (bytes, message) => expect(read(bytes)).rejects.toThrow(message));
});

it.each(['arm_joint: 0.11, wrist_yaw_joint: 1.0e-3', 'joint_arm: 0.11, joint_wrist_yaw: 1e-3'])(
  "reads a sweep's metadata with %s",
  (actual) => {
    const [sample] = parseSweepMetadata(
      `robot_id: r\nsamples:\n- {id: 0, file: /tmp/x/a.npz, commanded: {lift: 0.5, arm: 0.1}, actual: {${actual}}}`,
      'm',
    );
    expect(sample).toMatchObject({
      file: 'a.npz',
      commanded: { arm: 0.1 },
      actual: { lift: 0.5, arm: 0.11, wrist_yaw: 0.001 },
    });
  },
);

describe('the model file', () => {
  const legacy = `custom_elliptical_body_model_params:
  arm_extensions: [0, 0.5]
  parameters: [{axes_x: 1, axes_y: 0.5}, {center_x: 1e-7, axes_x: 2, axes_y: 0.5}]
  calibration_params_snapshot:
    logger: !!python/object/apply:logging.getLogger [name]`;

  it('takes the legacy root and the defaults, skips the snapshot, and reads back what it writes', () => {
    const model = parseModelFile(legacy, 'm');
    expect(model).toMatchObject({
      arm_dependent: true,
      yaw_dependent: false,
      interpolation_method: 'linear',
      shape_fitting_method: 'ellipse_axis_aligned',
    });
    expect(model.parameters[0]).toEqual({ center_x: 0, center_y: 0, axes_x: 1, axes_y: 0.5, angle: 0 });
    const text = formatModelFile(model, { robotId: 'no: #1' }, {});
    expect(text).toContain('center_x: 1.0e-7');
    expect(parseModelFile(text, 'm')).toEqual(model);
  });

  it('refuses entries of another shape', () => {
    expect(() => parseModelFile(legacy.replace('axes_x: 1, axes_y: 0.5', 'radius: 1'), 'm')).toThrow(
      /entry 0 has no axes_x or axes_y/,
    );
  });

  it.each([
    ['[0, 0.2, 0.5]', /has 2 entries in parameters, and its joint values need 3/],
    ['[0.5, 0]', /ascending/],
  ])('refuses the extensions %s', (list, message) =>
    expect(() => parseModelFile(legacy.replace('[0, 0.5]', list), 'm')).toThrow(message),
  );
});

describe('robot_body_filter YAML', () => {
  it("takes that filter's defaults, and keys for one purpose over general ones", () => {
    const { setup, settings } = parseFilterYaml(
      `scan_filter_chain:
- {name: other, type: laser_filters/X}
- name: body
  type: robot_body_filter/RobotBodyFilterLaserScan
  params:
    sensor: {max_distance: 25}
    body_model/inflation/scale: 1.07
    body_model/inflation/per_link/padding: {arm: 0.02, "arm::shadow": 0.01, "*::wheel::bounding_box": 0.5}
    ignored_links/shadow_test: [laser]`,
      'f',
    );
    expect(settings).toMatchObject({ paddingM: 0, scale: 1.07, shadowScale: 1.07, clipFarM: 25, maxShadowM: 25 });
    expect([setup.paddingM, setup.shadowPaddingM, setup.ignoredShadow]).toEqual([
      { arm: 0.02 },
      { arm: 0.01 },
      ['laser'],
    ]);
  });

  it('reads back what it writes', () => {
    const { setup, settings } = filterRules(
      { shadowTest: false, clipNearM: 1 },
      { paddingM: { 'on::1': 1e-7 }, ignored: ['no', 'a: b'] },
    );
    const read = parseFilterYaml(formatFilterYaml(setup, settings, { isLaserScan: false, links: ['lidar'] }), 'f');
    expect(settings).toMatchObject(read.settings);
    expect(read.setup).toMatchObject({ ...setup, ignoredShadow: ['lidar'] });
  });
});

describe('a filtered message', () => {
  const header = { stamp: { sec: 100, nanosec: 0 }, frame_id: 'lidar' };
  const through = (type: string, message: object, labels: number[], keepOrganised = true) => {
    const topic = standardTopic('/t', `sensor_msgs/msg/${type}`, 1);
    const scan = createFilterableReader(topic)(encodeMessage(topic.type, { header, ...message }));
    return { scan, message: createDecoder(topic)(scan.without(Uint8Array.from(labels), keepOrganised)) };
  };
  const fields = ['x', 'y', 'z', 'time'].map((name, i) => ({ name, offset: 4 * i, datatype: 7, count: 1 }));
  const rows = [1, 1, 1, 0, 2, 2, 2, 0.25, 9, 3, 3, 3, 0.5, 4, 4, 4, 0.75, 9];
  const cloud = {
    height: 2,
    width: 2,
    fields,
    point_step: 16,
    row_step: 36,
    is_dense: true,
    data: new Uint8Array(Float32Array.from(rows).buffer),
  };
  const valuesOf = ({ data }) => [...new Float32Array(Uint8Array.from(data).buffer)];

  it('keeps the grid and the other fields of an organised cloud with padded rows', () => {
    const { scan, message } = through('PointCloud2', cloud, [0, 2, 0, 0]);
    expect([...scan.timesS(1)]).toEqual([0, 0.25, 0.5, 0.75]);
    expect(message).toMatchObject({ header, fields, height: 2, width: 2, row_step: 32, is_dense: false });
    expect(valuesOf(message)).toEqual([1, 1, 1, 0, NaN, NaN, NaN, 0.25, 3, 3, 3, 0.5, 4, 4, 4, 0.75]);
  });

  it('loses the points otherwise', () => {
    const { message } = through('PointCloud2', cloud, [3, 0, 2, 0], false);
    expect([message.height, message.width, ...valuesOf(message)]).toEqual([1, 2, 2, 2, 2, 0.25, 4, 4, 4, 0.75]);
  });

  it('keeps the length and the intensities of a laser scan', () => {
    const { message } = through(
      'LaserScan',
      { angle_increment: 0.1, range_max: 9, ranges: [1, 2, Infinity], intensities: [5, 6, 7] },
      [0, 2, 0],
    );
    expect([...message.ranges, ...message.intensities]).toEqual([1, NaN, Infinity, 5, 6, 7]);
  });
});
