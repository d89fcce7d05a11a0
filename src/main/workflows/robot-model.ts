import type { RobotModel } from '../../shared/robot/posed';
import { loadParts } from '../formats/description/meshes';
import type { Description } from '../formats/description/read';
import { sha256 } from '../project/files';
import { parseUrdf } from '../robot/urdf';

const PURPOSES = { drawing: ['visual', 'collision'], testing: ['collision', 'visual'] } as const;
type Purpose = keyof typeof PURPOSES;

/** A link that lacks the shapes meant for the purpose lends its others. */
export async function loadRobotModel(description: Description, purpose: Purpose = 'drawing'): Promise<RobotModel> {
  const robot = parseUrdf(description.text, description.fileName);
  const { parts, problems } = await loadParts(robot, description, PURPOSES[purpose]);
  return { id: sha256(description.text + problems.join()), urdf: description.text, robot, parts, problems };
}

const last = new Map<Purpose, { text: string; model: Promise<RobotModel> }>();

/** For a preview's thread, which asks many times a second and ends when a description is imported. */
export function keptRobotModel(description: Description, purpose: Purpose): Promise<RobotModel> {
  const kept = last.get(purpose);
  const model = kept?.text === description.text ? kept.model : loadRobotModel(description, purpose);
  last.set(purpose, { text: description.text, model });
  return model;
}
