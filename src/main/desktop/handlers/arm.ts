import { parse } from 'node:path';
import type { ArmSetup } from '../../../shared/arm-setup';
import type { armRequests } from '../../../shared/ipc/arm';
import type { Handlers } from '../../../shared/ipc/request';
import type { Choices } from '../../../shared/project';
import type { Sitting } from '../../workflows/arm/studio/sitting';
import { askForPaths, confirmIn, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

const TITLES = {
  samples: 'Open a table of joint values and measured points or poses',
  markers: 'Import stretch_marker_dict.yaml',
  recipe: "Import robot_calibration's calibrate.yaml",
  camera: "Import the camera's calibration",
};

export function armHandlers({ window, workstation }: Desktop): Handlers<typeof armRequests> {
  let loading: Promise<() => Sitting> | undefined;
  const sitting = async (): Promise<Sitting> =>
    (await (loading ??= import('../../workflows/arm/studio/sitting').then(({ sittings }) => sittings(workstation))))();
  return {
    async 'arm.import'({ kind }) {
      const filters =
        kind === 'samples' ? filesOfKind('Tables', ['csv', 'tsv', 'txt']) : filesOfKind('YAML files', ['yaml', 'yml']);
      const [path] = await askForPaths(window, { title: TITLES[kind], filters, properties: ['openFile'] });
      if (kind === 'samples') return workstation.openSource({ kind, path }, parse(path).name);
      const read: ArmSetup = {
        [kind]: await (await import('../../workflows/arm/setup-files')).SETUP_FILES[kind](path),
      };
      const { project } = workstation;
      const setup = JSON.parse(
        JSON.stringify({ ...project.state().calibrations.arm.setup, ...read }),
      ) as Choices['setup'];
      await project.choose('arm', { setup });
    },
    'arm.look': async ({ timeS, take }) => (await sitting()).look(timeS, take),
    'arm.advise': async ({ captureIds }) => (await sitting()).advise(captureIds),
    'arm.visit': async ({ captureIds, count }) => (await sitting()).visit(captureIds, count, confirmIn(window)),
    'arm.dropLast': async () => (await sitting()).studio.dropLast(),
    'arm.save': async () => (await sitting()).save(),
  };
}
