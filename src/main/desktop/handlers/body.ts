import { app } from 'electron';
import { join } from 'node:path';
import { zoneModelOf } from '../../../shared/body-shape/model';
import { InputError } from '../../../shared/errors';
import type { BodyFeature, bodyRequests } from '../../../shared/ipc/body';
import type { Handlers } from '../../../shared/ipc/request';
import { readFilterYaml } from '../../formats/robot-body-filter';
import { readModelFile } from '../../workflows/body-shape/files';
import { discardSweep, planProjectSweep, runSweep } from '../../workflows/body-shape/sweep';
import { publishZones } from '../../workflows/body-shape/zones';
import type { Live } from '../../workflows/live/live';
import { runTask } from '../../workflows/run-task';
import { saveFilterYaml } from '../../workflows/self-filter/config';
import type { Follower } from '../../workflows/self-filter/follow';
import { republishFiltered } from '../../workflows/self-filter/live';
import { projectFilter } from '../../workflows/self-filter/project';
import { requestOf } from '../../workflows/steps';
import type { Request } from '../../workflows/workflow';
import { newestWins } from '../../workflows/workstation/newest-wins';
import { lookAtSource } from '../../workflows/workstation/robot-model';
import { askForPaths, askWhereToSave, confirm, confirmIn, filesOfKind } from '../dialogs';
import type { Desktop } from './desktop';

export function bodyHandlers({ window, workstation }: Desktop): Handlers<typeof bodyRequests> {
  const running = new Map<BodyFeature, { live: Live; follower: Follower }>();
  const askForYaml = async (title: string): Promise<string> =>
    (await askForPaths(window, { title, filters: filesOfKind('YAML', ['yaml', 'yml']), properties: ['openFile'] }))[0];
  const askToSave = (title: string, name: string): Promise<string> =>
    askWhereToSave(window, { title, defaultPath: join(app.getPath('documents'), name) });

  async function start(feature: BodyFeature, live: Live): Promise<Follower> {
    const { project } = workstation;
    if (feature === 'self-filter') return republishFiltered(live, await projectFilter(project));
    const model = zoneModelOf(project.state().calibrations['body-shape']);
    if (!model) throw new InputError('Accept a body shape, or open a model file, first.');
    return publishZones(live, model, (await requestOf(project, 'body-shape', {})) as Request<'body-shape'>);
  }

  const switchFor = (feature: BodyFeature): ((on: boolean) => Promise<void>) =>
    newestWins(async (on: boolean) => {
      running.get(feature)?.follower.close();
      running.delete(feature);
      const live = on && workstation.requireLive();
      if (live) running.set(feature, { live, follower: await start(feature, live) });
    });
  const switches = { 'self-filter': switchFor('self-filter'), 'stop-zones': switchFor('stop-zones') };

  return {
    async 'filter.write'({ span, joints }) {
      const [take, request] = [
        workstation.take(span),
        { ...(await projectFilter(workstation.project)), assumed: joints },
      ];
      const path = await askToSave('Write the filtered recording', 'filtered.mcap');
      const result = await workstation.jobs.run('Filtering', (options) =>
        runTask({ name: 'filter', input: { take, request, path } }, options),
      );
      return { ...result, path };
    },
    async 'filter.importYaml'() {
      const { setup, settings } = await readFilterYaml(await askForYaml('Import robot_body_filter settings'));
      const before = workstation.project.state().calibrations['self-filter'];
      await workstation.project.choose('self-filter', {
        setup: { ...setup, ...(before.setup.topics !== undefined && { topics: before.setup.topics }) },
        settings: { ...before.settings, ...settings },
      });
    },
    async 'filter.exportYaml'() {
      const request = await projectFilter(workstation.project);
      const seen =
        (await lookAtSource(workstation, request))?.filtered?.drawn ??
        workstation.project.state().calibrations['self-filter'].current;
      if (!seen)
        throw new InputError("The file has to name the sensor's link. Open data that the filter runs on first.");
      const path = await askToSave('Export robot_body_filter settings', 'robot_body_filter.yaml');
      await saveFilterYaml(path, request, seen);
      return path;
    },
    async 'shape.importModel'() {
      const model = await readModelFile(await askForYaml('Open a body-shape model file'));
      const { setup } = workstation.project.state().calibrations['body-shape'];
      await workstation.project.choose('body-shape', { setup: { ...setup, model } });
    },
    'sweep.plan': () =>
      workstation.jobs.run('Planning the sweep', async (options) =>
        planProjectSweep(workstation.project, options, (await lookAtSource(workstation))?.posed?.model.urdf),
      ),
    'sweep.run': () =>
      workstation.jobs.run('Sweeping', (options) =>
        runSweep(workstation.project, workstation.requireLive(), confirmIn(window), options),
      ),
    async 'sweep.discard'() {
      await confirm(window, 'Discard the saved poses?', 'The next sweep starts from its first pose.', 'Discard');
      await discardSweep(workstation.project);
    },
    'body.publish': ({ feature, on }) => switches[feature](on),
    'body.publishing': ({ feature }) =>
      running.get(feature)?.live === workstation.live ? running.get(feature)?.follower.view : undefined,
  };
}
