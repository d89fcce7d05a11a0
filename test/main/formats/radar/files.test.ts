import { describe, expect, it } from 'vitest';
import { formatPairFile, parsePairFile } from '../../../../src/main/formats/radar/pair-file';
import { parseRadarParameters } from '../../../../src/main/formats/radar/parameters';

const PAIRS = [
  { lidar: [1.5, 2, -0.25], radar: [3.5, -4, 0] },
  { lidar: [5, 6.5, 0.5], radar: [7, 8.25, 0] },
];
const HEADER = 'lidar_x,lidar_y,lidar_z,radar_x,radar_y';

describe('pair files', () => {
  it.each([
    ['commas', `${HEADER}\n1.5,2,-0.25,3.5,-4\n5,6.5,0.5,7,8.25\n`],
    ['no header', '1.5 2 -0.25 3.5 -4 0\n\n5 6.5  0.5 7 8.25 0'],
    [
      'a title and decimal commas',
      'Yard, Monday\nLidar X;Lidar Y;Lidar Z;Radar X;Radar Y\n1,5;2;-0,25;3,5;-4\n;;;;\n5;6,5;0,5;7;8,25',
    ],
    [
      'other columns, order and units',
      ',note,radar_y (cm),radarX,lidar_z,lidar_y,lidar_x\n0,"a, b",-400,3.5,-0.25,2,1.5\n1,,825,7,0.5,6.5,5',
    ],
  ])('reads a table with %s', (_, text) => {
    expect(parsePairFile(text, 'pairs.csv').pairs).toEqual(PAIRS);
  });

  it("writes and reads TIER IV's form, with its frames", () => {
    const frames = { lidar: 'pandar_40p_front', radar: 'front_center/radar_link' };
    const text = formatPairFile(PAIRS, frames, 'pairs.txt');
    expect(text.split('\n').slice(0, 9)).toEqual([
      'lidar_estimation_x lidar_estimation_y lidar_estimation_z radar_estimation_x radar_estimation_y radar_estimation_z',
      '1.5 2 -0.25 3.5 -4 0',
      '5 6.5 0.5 7 8.25 0',
      '',
      'lidar_header:',
      'stamp_sec 0',
      'stamp_nanosec 0',
      'frame_id pandar_40p_front',
      '',
    ]);
    expect(parsePairFile(text, 'pairs.txt')).toEqual({ pairs: PAIRS, frames });
  });

  it.each([
    [`${HEADER}\n1,2,3,4,nan`, 'line 2: radar_y is "nan"'],
    [`${HEADER}\n1,2,3,4`, 'line 2: radar_y is missing'],
    [`${HEADER}\n1,5,2,3,4,5`, 'line 2 has 6 values'],
    ['rx,ry,lx,ly,lz\n1,2,3,4,5', 'is not a pair file'],
    [HEADER, 'holds no pair'],
    ['1,2,3,4,5\n'.repeat(1001), 'limit of 1000 pairs'],
  ])('refuses a bad table, case %#', (text, cause) => {
    expect(() => parsePairFile(text, 'pairs.csv')).toThrow(cause);
  });
});

describe('parameter files', () => {
  it("lays the calibrator's section over the wildcard's, and leaves other nodes alone", () => {
    const text = `
/**:
  ros__parameters: { use_sim_time: true, reflector_radius: 0.2, ransac_threshold: 0.1 }
other: { ros__parameters: { ransac_threshold: 1.5 } }
calibration:
  marker_radar_lidar_calibrator_node:
    ros__parameters:
      reflector_radius: 0.095
      radar_parallel_frame: Front_unit_base_link
      msg_type: radar scan
      reflector_hight: 1`;
    expect(parseRadarParameters(text, 'p.yaml')).toEqual({
      settings: {
        reflector_radius: 0.095,
        ransac_threshold: 0.1,
        radar_parallel_frame: 'Front_unit_base_link',
        msg_type: 'radar_scan',
      },
      ignored: ['reflector_hight'],
    });
  });

  it('names the file and the rule that a value breaks', () => {
    expect(() => parseRadarParameters('lidar_cluster_min_points: 2.5', 'p.yaml')).toThrow(/^p\.yaml: .*whole number/);
    expect(() => parseRadarParameters('a: 1', 'p.yaml')).toThrow('p.yaml: holds no parameter');
  });
});
