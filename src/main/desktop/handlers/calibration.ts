import { CALIBRATIONS } from '../../../shared/calibrations';
import { InputError } from '../../../shared/errors';
import type { calibrationRequests } from '../../../shared/ipc/calibration';
import type { Handlers } from '../../../shared/ipc/request';
import { captureTake, checkTake, solveCaptures, surveyTakes, takeOfCapture } from '../../workflows/steps';
import { confirm } from '../dialogs';
import type { Desktop } from './desktop';

export const calibrationHandlers = ({ window, workstation }: Desktop): Handlers<typeof calibrationRequests> => ({
  'calibration.choose': ({ name, ...choices }) => workstation.project.choose(name, choices),
  'calibration.check': ({ name, span }) =>
    workstation.jobs.run('Checking', (options) =>
      workstation.withGlimpse(name, span, options, (take, rest) => checkTake(workstation.project, name, take, rest)),
    ),
  'calibration.survey'({ name, span, captureIds }) {
    const { project } = workstation;
    const survey = captureIds
      ? surveyTakes(
          project,
          name,
          captureIds.map((id) => takeOfCapture(project, id)),
        )
      : workstation.withGlimpse(name, span, {}, (take) => surveyTakes(project, name, [take]));
    // What keeps the data from being drawn is for the check and the solve to report.
    return survey.catch((error: unknown) => {
      if (error instanceof InputError) return undefined;
      throw error;
    });
  },
  'calibration.capture': ({ name, span }) =>
    workstation.jobs.run('Capturing', (options) =>
      workstation.withTake(name, span, options, (take, rest) => captureTake(workstation.project, name, take, rest)),
    ),
  async 'calibration.solve'({ name, captureIds }) {
    const title = `Solving ${CALIBRATIONS[name].title.toLowerCase()}`;
    await workstation.jobs.run(title, (options) => solveCaptures(workstation.project, name, captureIds, options));
  },
  'calibration.undo': ({ name }) => workstation.project.undo(name),
  'capture.snapshot': ({ captureId }) => workstation.captureSnapshot(captureId),
  async 'capture.remove'({ captureId }) {
    const { id } = workstation.project.capture(captureId);
    await confirm(
      window,
      `Delete capture ${id}?`,
      'Its scans are removed from the project. This cannot be undone.',
      'Delete',
    );
    await workstation.project.removeCapture(id);
  },
  'result.review': ({ resultId }) => workstation.project.readReview(resultId),
  'result.accept': ({ resultId }) => workstation.project.accept(resultId),
  'result.discard': ({ resultId }) => workstation.project.discard(resultId),
});
