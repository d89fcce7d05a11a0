import { withCalibratedPadding } from '../../../shared/self-filter';
import type { Project } from '../../project/project';
import { requestOf, type StepOptions } from '../steps';
import type { Request } from '../workflow';

/** The filter as a project has it: the user's choices over the paddings of a calibration, by default the accepted one. */
export async function projectFilter(
  project: Project,
  options: StepOptions = {},
  result = project.state().calibrations['self-filter'].current,
): Promise<Request<'self-filter'>> {
  const request = (await requestOf(project, 'self-filter', options)) as Request<'self-filter'>;
  return { ...request, setup: withCalibratedPadding(request.setup, result) };
}
