import { fromQuaternion, fromRows, fromXyzRpy } from '../../../shared/pose';
import { storedResultSchema, type StoredResult } from '../../../shared/project';
import { groupOf } from '../../../shared/quantities';
import { vectorAt } from '../../../shared/vector';
import { jsonText } from '../../project/files';
import type { Exporter, Reloaded } from './exporter';

const valuesOf = ({ parameters = [] }: StoredResult): number[] => parameters.map(({ value }) => value);

/** A script may read a transform's matrix, its angles or its quaternion. */
function formsOf(read: StoredResult, result: StoredResult): Reloaded[] {
  const forms = read.transforms.flatMap((transform, index) => {
    const [xyz, [x, y, z, w]] = [vectorAt(transform.xyz, 0), transform.quaternion];
    const poses = [
      fromRows(transform.matrix),
      fromXyzRpy(xyz, vectorAt(transform.rpy, 0)),
      fromQuaternion(xyz, [x, y, z, w]),
    ];
    return poses.map((values) => ({
      name: groupOf(transform),
      values,
      expected: fromRows(result.transforms[index].matrix),
    }));
  });
  return [
    ...forms,
    ...(result.parameters ? [{ name: 'parameters', values: valuesOf(read), expected: valuesOf(result) }] : []),
  ];
}

export const exportResults: Exporter = ({ accepted }) => ({
  files: Object.entries(accepted).map(([name, result]) => ({
    path: `results/${name}.json`,
    text: jsonText(result),
    reload: (text) => formsOf(storedResultSchema.parse(JSON.parse(text)), result),
    where: 'For scripts and for import: the whole result, with sigma, findings and provenance.',
  })),
  notes: [],
});
