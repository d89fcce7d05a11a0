// Each parser of ours, reached as the product reaches it, with the samples that are damaged for it.
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { createCalibrationDataReader } from '../../src/main/formats/arm/calibration-data';
import { parseRecipe } from '../../src/main/formats/arm/recipe';
import { parseSampleTable } from '../../src/main/formats/arm/table';
import { readAutowareEntries } from '../../src/main/formats/autoware';
import { parseSweepMetadata } from '../../src/main/formats/body-shape/metadata';
import { parseModelFile } from '../../src/main/formats/body-shape/model-file';
import { NpzReader } from '../../src/main/formats/body-shape/npz';
import { parseCameraInfo } from '../../src/main/formats/camera-info';
import { readCloudFile } from '../../src/main/formats/clouds/read';
import { decodeImage, readImageBytes } from '../../src/main/formats/images/decode';
import { readKinematicConfig } from '../../src/main/formats/kinematic/config';
import { readMesh } from '../../src/main/formats/meshes/read';
import { parsePosePairs, parsePoseTable } from '../../src/main/formats/pose-stream';
import { readPose } from '../../src/main/formats/pose-text';
import { readBackground } from '../../src/main/formats/radar/background-file';
import { parsePairFile } from '../../src/main/formats/radar/pair-file';
import { parseRadarParameters } from '../../src/main/formats/radar/parameters';
import { parseFilterYaml } from '../../src/main/formats/robot-body-filter';
import { standardTopic } from '../../src/main/formats/ros/codec';
import { createFilterableReader } from '../../src/main/formats/ros/filterable';
import { readCameraInfo, readImage } from '../../src/main/formats/ros/image';
import { createScanReader } from '../../src/main/formats/ros/point-cloud';
import { createRadarReader } from '../../src/main/formats/ros/radar';
import { readDualLidar } from '../../src/main/formats/stretch/dual-lidar';
import { readJointValues } from '../../src/main/formats/stretch/joint-values';
import { parseMarkerDict } from '../../src/main/formats/stretch/markers';
import { RobotYaml } from '../../src/main/formats/stretch/robot-yaml';
import { readTextFile } from '../../src/main/formats/text';
import { Project } from '../../src/main/project/project';
import { describePath, describeSource } from '../../src/main/sources/describe';
import { openRecording } from '../../src/main/sources/recording/open';
import { assemble } from '../../src/main/workflows/bundle/assemble';
import { openBundle } from '../../src/main/workflows/bundle/open';
import { readRobot } from '../../src/main/workflows/robot';
import { exportProject } from '../../src/main/workflows/export';
import { MESSAGES, writeBinarySamples } from './binary-samples';
import { MESSAGE_TARGETS, writeMessageSamples } from './message-targets';

export interface Target {
  samples: string[];
  read: (path: string) => Promise<unknown>;
}

const ofText = (parse: (text: string, path: string) => unknown, ...samples: string[]): Target => ({
  samples,
  read: async (path) => parse(await readTextFile(path), path),
});

const ofMessage = (read: (data: Buffer, topic) => unknown, ...names: string[]): Target => ({
  samples: names.map((name) => `${name}.cdr`),
  async read(path) {
    const type = Object.keys(MESSAGES).find((each) => each.endsWith(`/${basename(path, '.cdr')}`))!;
    return read(readFileSync(path), standardTopic(path, type, 1));
  },
});

const ofRecording = (...samples: string[]): Target => ({
  samples,
  async read(path) {
    const source = await openRecording(path);
    try {
      const sizes: number[] = [];
      for await (const { data } of source.messages({ topics: source.topics.map(({ name }) => name) }))
        sizes.push(data.length);
      return [sizes, await describeSource(source), await readRobot(source, { logTimeNs: source.startNs }, undefined)];
    } finally {
      await source.close();
    }
  },
});

const ofLaunch = (folder: string): Target => {
  const launch = 'head_then_arms_params.launch';
  return {
    samples: [launch, 'config_pr2_beta/system.yaml', 'config_pr2_beta/free_head_laser_0.yaml'].map(
      (name) => `${folder}/${name}`,
    ),
    read: (path) => readKinematicConfig(join(path.slice(0, path.lastIndexOf(folder)), folder, launch)),
  };
};

const projectOf = (path: string) => dirname(path).replace(/.(results|reviews)$/, '');

export const TARGETS: Record<string, Target> = {
  mcap: ofRecording('own.mcap', 'plain.mcap', 'unchunked.mcap', 'zstd.mcap'),
  db3: ofRecording('run.db3', 'run.db3.zstd'),
  bag: ofRecording('run.bag'),
  'bag-folder': { samples: ['run/metadata.yaml', 'run/run_0.db3'], read: (path) => describePath(dirname(path)) },
  pcd: { samples: ['cloud.pcd', 'binary.pcd', 'lzf.pcd', 'cloud.bin'], read: readCloudFile },
  ply: { samples: ['cloud.ply', 'binary.ply'], read: readCloudFile },
  'cloud-message': ofMessage((data, topic) => createScanReader(topic)(data).cloud(), 'PointCloud2'),
  'scan-message': ofMessage((data, topic) => createFilterableReader(topic)(data), 'PointCloud2', 'LaserScan'),
  'radar-message': ofMessage((data, topic) => createRadarReader(topic)(data), 'RadarTracks', 'RadarScan'),
  'image-message': ofMessage(readImage, 'Image', 'CompressedImage'),
  'camera-message': ofMessage(readCameraInfo, 'CameraInfo'),
  ...MESSAGE_TARGETS,
  image: { samples: ['image.png', 'image.jpg'], read: async (path) => decodeImage(await readImageBytes(path), path) },
  urdf: { samples: ['robot.urdf'], read: describePath },
  xacro: { samples: ['robot.xacro'], read: describePath },
  mesh: { samples: ['mesh.stl', 'binary.stl', 'mesh.obj', 'mesh.dae'], read: readMesh },
  pose: { samples: ['pose.txt', 'pose.json'], read: readPose },
  pairs: ofText(parsePairFile, 'pairs.csv', 'pairs.txt'),
  'pose-table': ofText(parsePoseTable, 'poses.csv'),
  'pose-pairs': ofText(parsePosePairs, 'pose-pairs.yml'),
  'arm-samples': ofText(parseSampleTable, 'samples.csv'),
  'arm-recipe': ofText(parseRecipe, 'recipe.yaml'),
  'arm-message': {
    samples: ['CalibrationData.cdr'],
    read: async (name) =>
      createCalibrationDataReader({
        name,
        type: 'robot_calibration_msgs/msg/CalibrationData',
        encoding: 'cdr',
        count: 1,
      })(readFileSync(name)),
  },
  'radar-parameters': ofText(parseRadarParameters, 'radar.yaml'),
  'radar-background': { samples: ['background.pcd'], read: readBackground },
  autoware: ofText(readAutowareEntries, 'autoware.yaml'),
  'camera-file': ofText(parseCameraInfo, 'camera.yaml'),
  markers: ofText(parseMarkerDict, 'markers.yaml'),
  'dual-lidar': ofText((...file) => readDualLidar(new RobotYaml(...file)), 'dual_lidar_calibration.yaml'),
  'joint-values': ofText((...file) => readJointValues(new RobotYaml(...file)), 'stretch_calibration_values.yaml'),
  'body-filter': ofText(parseFilterYaml, 'body-filter.yaml'),
  'body-model': ofText(parseModelFile, 'body-model.yaml'),
  sweep: ofText(parseSweepMetadata, 'sweep.yaml'),
  npz: { samples: ['stored.npz', 'deflated.npz'], read: (path) => new NpzReader().points(path) },
  'dh-launch': ofLaunch('pr2-dh-config'),
  'urdf-launch': ofLaunch('pr2-urdf-config'),
  project: {
    samples: ['project/project.json', 'project/results/0002-align.json'],
    read: async (path) => (await Project.open(projectOf(path), { readOnly: true })).state(),
  },
  report: {
    samples: ['reviews/0002-align.json', 'reviews/0003-floor.json', 'results/0003-floor.json', 'project.json'].map(
      (name) => `project/${name}`,
    ),
    read: (path) => assemble({ folder: projectOf(path), zip: true }),
  },
  bundle: { samples: ['bundle.zip'], read: openBundle },
  manifest: { samples: ['bundle/manifest.json'], read: (path) => openBundle(dirname(path)) },
};

/** To a few points, so that the damage falls on a review's structure. */
function shorten(path: string) {
  const short = (key: string, value) => (['float32', 'uint8'].includes(key) ? value.slice(0, 64) : value);
  writeFileSync(path, JSON.stringify(JSON.parse(readFileSync(path, 'utf8'), short)));
}

/** `data` is the folder of public data. */
export async function writeSamples(folder: string, data: string) {
  const copy = (from: string, to = '') => cpSync(from, join(folder, to), { recursive: true });
  copy('test/fixtures/samples');
  copy('test/fixtures/stretch');
  copy('test/fixtures/format-1.boresight', 'project');
  for (const name of ['pr2-dh-config', 'pr2-urdf-config']) copy(join(data, 'kinematic', name), name);
  await writeBinarySamples(folder);
  await writeMessageSamples(folder, data);
  copy(join(folder, 'run.db3'), 'run/run_0.db3');
  copy(join(folder, 'metadata.yaml'), 'run/metadata.yaml');
  const project = await Project.open(join(folder, 'project'), { readOnly: true });
  await exportProject(project, { kind: 'bundle', path: join(folder, 'bundle.zip') });
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(folder, 'bundle.zip'))))) {
    mkdirSync(dirname(join(folder, 'bundle', name)), { recursive: true });
    writeFileSync(join(folder, 'bundle', name), bytes);
  }
  for (const name of readdirSync(join(folder, 'project/reviews'))) shorten(join(folder, 'project/reviews', name));
}
