import type { CalibrationName } from '../../../shared/calibrations';
import { detailsOf, type OutputFile } from '../../../shared/kinematic-review';
import { compose, IDENTITY, invert, type Pose } from '../../../shared/pose';
import { linkPoses } from '../../robot/kinematics';
import type { Exported, Exporter, Reloaded } from './exporter';

/** Beyond this many columns, about 150 samples, a matrix's text passes 10 MB. */
const LARGEST_MATRIX = 1000;

async function reload({ path, links, numbers = [] }: OutputFile, text: string): Promise<Reloaded[]> {
  if (links) {
    const poses = linkPoses((await import('../../robot/urdf')).parseUrdf(text, path));
    const poseOf = (link: string): Pose => poses.get(link) ?? IDENTITY;
    return links.map((link) => ({ ...link, pose: compose(invert(poseOf(link.parent)), poseOf(link.child)) }));
  }
  const tree = (await import('../../formats/yaml')).parseYaml(text, path);
  return numbers.map(({ keys, expected }) => {
    const found = keys.reduce((branch, key) => (branch as Record<string, unknown> | undefined)?.[key], tree);
    return { name: keys.join('.'), values: [found].flat(2).map(Number), expected };
  });
}

/** The files that a solve left in its review, in a folder named after the calibration. */
export const exportSolvedFiles =
  (name: CalibrationName): Exporter =>
  async ({ accepted, review }) => {
    const result = accepted[name];
    const exported: Exported = { files: [], notes: [] };
    if (!result) return exported;
    const details = detailsOf(await review(result.id));
    if (!details)
      return { files: [], notes: [`The files of ${result.id} are missing from the project. Solve it again.`] };
    const { matrixLines } = await import('../../formats/kinematic/output');
    for (const file of details.files) {
      const { path, content, where = 'For your records.' } = file;
      if (typeof content !== 'string' && content.size > LARGEST_MATRIX) {
        exported.notes.push(`${path} is too large for a bundle; "boresight kinematic --out" writes it.`);
      } else {
        const text = typeof content === 'string' ? content : [...matrixLines(content)].join('');
        exported.files.push({
          path: `${name}/${path}`,
          text,
          where,
          urdf: path.endsWith('.urdf'),
          reload: file.links || file.numbers ? (written) => reload(file, written) : undefined,
        });
      }
    }
    const aboutUrdf = result.findings.filter(({ code, severity }) => code.endsWith('-urdf') && severity === 'note');
    exported.notes.push(...aboutUrdf.map(({ message, advice }) => `${message} ${advice}`));
    return exported;
  };
