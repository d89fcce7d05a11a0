import { readFile } from 'node:fs/promises';
import type { KinematicData } from '../../src/main/calibrations/kinematic/prepare';
import { rmsRatio } from '../../src/main/calibrations/kinematic/validation';
import { readKinematicConfig } from '../../src/main/formats/kinematic/config';
import { createSampleReader, isMeasurementTopic } from '../../src/main/formats/kinematic/measurement';
import { parseUrdf } from '../../src/main/robot/urdf';
import { openRecording } from '../../src/main/sources/recording/open';
import type { Sample } from '../../src/shared/kinematic-samples';
import { dataPath } from './data';
import { solveWith } from './kinematic-trials';

export const PR2_BAG = dataPath('kinematic/pr2-bag/cal_measurements_44.bag');
export const pr2Launch = (era: 'dh' | 'urdf') => dataPath(`kinematic/pr2-${era}-config/head_then_arms_params.launch`);

export async function loadPr2(era: 'dh' | 'urdf') {
  const source = await openRecording(PR2_BAG);
  const topic = source.topics.find(isMeasurementTopic)!;
  const [read, samples] = [createSampleReader(topic), [] as Sample[]];
  for await (const { data } of source.messages({ topics: [topic.name] })) samples.push(read(data));
  await source.close();
  const urdf = await readFile(dataPath('kinematic/pr2-bag/pr2.urdf'), 'utf8');
  return { config: await readKinematicConfig(pr2Launch(era)), samples, urdf, robot: parseUrdf(urdf, 'pr2.urdf') };
}

/** Both methods solved afresh on three quarters of the samples. Gives each one's RMS on the rest, and their ratio. */
export function compareOnFolds(data: KinematicData, foldOf = (index: number) => index % 4) {
  const [own, plain] = [{ folds: 0 }, { plain: true }].map((settings) => {
    const squares: Record<string, number[]> = {};
    for (let fold = 0; fold < 4; fold++) {
      const [samples, validation] = [false, true].map((left) =>
        data.samples.filter((_, at) => (foldOf(at) === fold) === left),
      );
      const { validationRms } = solveWith({ ...data, samples, validation }, settings).outcome.metrics;
      for (const [id, rms] of Object.entries(validationRms as Record<string, number>))
        (squares[id] ??= []).push(rms ** 2);
    }
    return Object.fromEntries(
      Object.entries(squares).map(([id, all]) => [id, Math.sqrt(all.reduce((a, b) => a + b) / all.length)]),
    );
  });
  return { own, plain, ratio: rmsRatio(own, plain) };
}
