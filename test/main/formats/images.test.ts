import { encode as encodePng } from 'fast-png';
import { encode as encodeJpeg } from 'jpeg-js';
import { describe, expect, it } from 'vitest';
import { printTarget } from '../../../src/main/formats/board-pdf';
import { cameraInfoYaml, parseCameraInfo } from '../../../src/main/formats/camera-info';
import { decodeImage } from '../../../src/main/formats/images/decode';
import { parsePoseTable } from '../../../src/main/formats/pose-stream';
import { encodeMessage, standardTopic } from '../../../src/main/formats/ros/codec';
import { readCameraInfo, readImage } from '../../../src/main/formats/ros/image';
import { parseMarkerDict } from '../../../src/main/formats/stretch/markers';
import { cameraInfoMessage } from '../../../src/main/sources/simulator/camera';
import { cameraOfInfo, infoOfCamera } from '../../../src/shared/camera';
import { fromXyzRpy, poseError } from '../../../src/shared/pose';
import { DEFAULT_TARGET } from '../../../src/shared/target';
import { LENSES } from '../../support/camera-trials';

function viaRos(type: string, message: object) {
  const topic = standardTopic('/image', `sensor_msgs/msg/${type}`, 1);
  return readImage(
    encodeMessage(topic.type, { header: { stamp: { sec: 2, nanosec: 5 }, frame_id: 'eye' }, ...message }),
    topic,
  );
}

describe('Image messages', () => {
  /** Two rows of two pixels, each row with three bytes of padding. */
  const raw = (encoding: string, row: number[], is_bigendian = 0) =>
    viaRos('Image', {
      width: 2,
      height: 2,
      encoding,
      is_bigendian,
      step: row.length + 3,
      data: Uint8Array.from([...row, 9, 9, 9, ...row, 9, 9, 9]),
    });

  it.each([
    ['mono8', [76, 250]],
    ['8UC1', [76, 250]],
    ['rgb8', [255, 0, 0, 250, 250, 250]],
    ['bgr8', [0, 0, 255, 250, 250, 250]],
    ['8UC3', [0, 0, 255, 250, 250, 250]],
    ['rgba8', [255, 0, 0, 0, 250, 250, 250, 0]],
    ['bgra8', [0, 0, 255, 0, 250, 250, 250, 0]],
    ['yuv422', [128, 76, 128, 250]],
    ['yuv422_yuy2', [76, 128, 250, 128]],
    ['nv21', [76, 250]],
    ['mono16', [48, 1, 232, 3]],
    ['32FC1', [...new Uint8Array(Float32Array.of(0.304, 1).buffer)]],
  ])('reads %s', (encoding, row) => {
    expect(raw(encoding, row)).toEqual({
      frame: 'eye',
      stampNs: 2_000_000_005n,
      image: { width: 2, height: 2, data: Uint8Array.of(76, 250, 76, 250) },
    });
  });

  it('reads big-endian pixels, and evens out a Bayer mosaic', () => {
    expect([...raw('16UC1', [1, 48, 3, 232], 1).image.data]).toEqual([76, 250, 76, 250]);
    expect([...raw('bayer_rggb8', [40, 200]).image.data]).toEqual([120, 120, 120, 120]);
  });

  it('names the topic and the cause of what it cannot read', () => {
    expect(() => raw('h264', [1, 2])).toThrow(/\/image: the encoding "h264"/);
    expect(() => viaRos('Image', { width: 4000, height: 4000, encoding: 'rgb8', data: new Uint8Array(5) })).toThrow(
      /5 bytes are too few/,
    );
    expect(() => viaRos('CompressedImage', { format: 'tiff', data: new Uint8Array(40) })).toThrow(
      /\/image: is not a JPEG or PNG/,
    );
  });
});

describe('JPEG and PNG', () => {
  const png = (options: object) =>
    encodePng({ width: 2, height: 2, channels: 1, data: Uint8Array.of(0, 250, 250, 0), ...options });

  it.each([
    ['grey', {}],
    ['16-bit', { depth: 16, data: Uint16Array.of(0, 4000, 4000, 0) }],
    ['colour', { channels: 3, data: Uint8Array.of(0, 0, 0, 250, 250, 250, 250, 250, 250, 0, 0, 0) }],
    [
      'palette',
      {
        data: Uint8Array.of(1, 0, 0, 1),
        palette: [
          [250, 250, 250],
          [0, 0, 0],
        ],
      },
    ],
  ])('reads a %s PNG', (_, options) => {
    expect([...decodeImage(png(options), 'a.png').data]).toEqual([0, 250, 250, 0]);
  });

  it('reads a 1-bit PNG, and transparency as paper', () => {
    expect([...decodeImage(png({ depth: 1, data: Uint8Array.of(0x40, 0x80) }), 'a.png').data]).toEqual([
      0, 255, 255, 0,
    ]);
    expect([
      ...decodeImage(png({ channels: 2, data: Uint8Array.of(0, 255, 0, 0, 0, 0, 0, 255) }), 'a.png').data,
    ]).toEqual([0, 255, 255, 0]);
  });

  it('reads a JPEG in a CompressedImage, whatever its format says', () => {
    const { data } = encodeJpeg({ width: 8, height: 8, data: new Uint8Array(256).fill(90) }, 100);
    expect(viaRos('CompressedImage', { format: 'bgr8; png compressed', data }).image.data[9]).toBeCloseTo(90, -1);
  });

  it('refuses a cut-off file and an enormous one', () => {
    expect(() => decodeImage(png({}).subarray(0, 45), 'cut.png')).toThrow(/^cut.png: cannot be read as a PNG/);
    const huge = Buffer.from(png({})).fill(1, 16, 24);
    expect(() => decodeImage(huge, 'huge.png')).toThrow(/limit of 64 megapixels/);
  });
});

it.each(Object.values(LENSES))('keeps a $model lens through camera_info YAML and messages', (camera) => {
  const topic = standardTopic('/camera_info', 'sensor_msgs/msg/CameraInfo', 1);
  expect(cameraOfInfo(parseCameraInfo(cameraInfoYaml('eye', infoOfCamera(camera)), 'eye.yaml'))).toEqual(camera);
  expect(cameraOfInfo(readCameraInfo(encodeMessage(topic.type, cameraInfoMessage(camera, 0n, 'eye')), topic))).toEqual(
    camera,
  );
});

describe('stretch_marker_dict.yaml', () => {
  const file = (entries: string) =>
    `/**:\n  ros__parameters:\n    aruco_marker_info:\n${entries.replace(/^/gm, '      ')}`;

  it("reads Stretch 3's and Stretch 4's entries, without the default", () => {
    const text = file(`'132': {length_mm: 23.5, use_rgb_only: False, name: wrist_inside, link: link_aruco_inner_wrist}
'245': {length_mm: 88, name: docking_station, link: None}
'68': {length_mm: 25, name: wrist, link: wrist_aruco_link, tag_dictionary: DICT_6X6_100}
'default': {length_mm: 24, name: unknown, link: None}`);
    expect(parseMarkerDict(text, 'markers.yaml')).toEqual([
      {
        name: 'wrist',
        link: 'wrist_aruco_link',
        target: { kind: 'aruco', id: 68, sizeM: 0.025, dictionary: 'DICT_6X6_100' },
      },
      {
        name: 'wrist_inside',
        link: 'link_aruco_inner_wrist',
        target: { kind: 'aruco', id: 132, sizeM: 0.0235, dictionary: 'DICT_6X6_250' },
      },
      { name: 'docking_station', target: { kind: 'aruco', id: 245, sizeM: 0.088, dictionary: 'DICT_6X6_250' } },
    ]);
  });

  it('names the marker that is wrong', () => {
    expect(() => parseMarkerDict(file("'130': {name: base}"), 'markers.yaml')).toThrow(
      /^markers.yaml: marker "130": length_mm/,
    );
    expect(() => parseMarkerDict('robot: {}', 'markers.yaml')).toThrow(/lists no markers/);
  });
});

describe('tables of poses', () => {
  const pose = fromXyzRpy([0.1, 0.2, 0.3], [0, 0, Math.PI / 2]);
  const half = Math.SQRT1_2;

  it.each([
    ['no header', `1500000000.5, 0.1, 0.2, 0.3, 0, 0, ${half}, ${half}`],
    ["TUM's form", `# timestamp tx ty tz qx qy qz qw\n1500000000.5 0.1 0.2 0.3 0 0 ${-half} ${-half}`],
    [
      "EuRoC's form",
      `#timestamp [ns],p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m],q_RS_w [],q_RS_x [],q_RS_y [],q_RS_z []\n1500000000500000000,0.1,0.2,0.3,${half},0,0,${half}`,
    ],
    ['units', 'Time;X (mm);Y (mm);Z (mm);Roll (deg);Pitch (deg);Yaw (deg)\n1500000000,5;100;200;300;0;0;90'],
    ['a matrix', `1500000000.5,${pose.join(',')}`],
  ])('reads %s', (_, text) => {
    const [row] = parsePoseTable(text, 'poses.csv');
    expect(row.timeS).toBeCloseTo(1500000000.5, 5);
    expect(Object.values(poseError(row.pose, pose)).every((error) => error < 1e-9)).toBe(true);
  });

  it('names the line of a quaternion that is not one', () => {
    expect(() => parsePoseTable('0,0,0,0,0,0,0,1\n1,0,0,0,0,0,0,0', 'poses.csv')).toThrow(
      /^poses.csv: line 2: .*unit quaternion/,
    );
  });
});

it('prints a board at true scale on the smallest paper that holds it', async () => {
  const { pdf, paper } = await printTarget(DEFAULT_TARGET);
  const text = Buffer.from(pdf).toString('latin1');
  const pointsPerUnit = Number(/stream\n([\d.]+)/.exec(text)![1]);
  const sides = [...text.matchAll(/ ([\d.]+) re$/gm)].map(([, side]) => (Number(side) * pointsPerUnit * 25.4) / 72);
  expect([paper, sides.length]).toEqual(['A4', 35]);
  for (const side of sides) expect(side).toBeCloseTo(25, 6);
  const large = { kind: 'chessboard', columns: 9, rows: 6, squareM: 0.035 } as const;
  expect((await printTarget(large)).paper).toBe('A3');
  await expect(printTarget(large, 'A4')).rejects.toThrow(/does not fit on A4/);
});
