import { InputError } from '../../../shared/errors';
import type { Project } from '../../project/project';
import { parseUrdf } from '../../robot/urdf';
import { readRobotState } from '../../sources/robot-state';
import type { Accepted } from '../exporters/exporter';
import { withReadings } from '../sources';

/** Among a project's imported files: the description that came with a bundle. */
export const IMPORTED_URDF = 'nominal.urdf';

async function recordedUrdf(path: string): Promise<string | undefined> {
  try {
    const { urdf } = await withReadings([{ source: { kind: 'recording', path } }], ([{ source }]) =>
      readRobotState(source, { startNs: source.startNs, endNs: source.startNs }),
    );
    if (urdf !== undefined) parseUrdf(urdf, path);
    return urdf;
  } catch (error) {
    // Results outlive their captures, and a solve has already named a description that cannot be read.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The project's description, or else the one in the captures that the results were solved from. */
export async function nominalUrdf(project: Project, accepted: Accepted): Promise<string | undefined> {
  const own = await project.readUrdf();
  if (own !== undefined) return own;
  const used = Object.values(accepted).flatMap(({ provenance }) => provenance.captures.map(({ id }) => id));
  for (const { id } of project
    .state()
    .captures.filter((capture) => used.includes(capture.id))
    .reverse()) {
    const recorded = await recordedUrdf(project.capturePath(id));
    if (recorded !== undefined) return recorded;
  }
  return project.readImported(IMPORTED_URDF);
}
