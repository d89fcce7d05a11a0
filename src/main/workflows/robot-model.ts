import type { RobotModel } from '../../shared/robot/posed';
import { loadParts } from '../formats/description/meshes';
import type { Description } from '../formats/description/read';
import { sha256 } from '../project/files';
import { parseUrdf } from '../robot/urdf';

/** For drawing: each link's visual shapes, or else its collision shapes. */
export async function loadRobotModel(description: Description): Promise<RobotModel> {
  const robot = parseUrdf(description.text, description.fileName);
  const { parts, problems } = await loadParts(robot, description, ['visual', 'collision']);
  return { id: sha256(description.text + problems.join()), robot, parts, problems };
}
