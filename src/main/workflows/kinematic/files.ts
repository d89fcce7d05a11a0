import type { OutputFile } from '../../../shared/kinematic-review';
import { calibratedCameras } from '../../calibrations/kinematic/cameras';
import { informationOf } from '../../calibrations/kinematic/information';
import type { Model } from '../../calibrations/kinematic/model';
import type { KinematicData } from '../../calibrations/kinematic/prepare';
import type { KinematicSolution } from '../../calibrations/kinematic/solve';
import { sixOf } from '../../calibrations/kinematic/urdf-model';
import { localsAt } from '../../calibrations/kinematic/views';
import { cameraInfoYaml } from '../../formats/camera-info';
import { systemYaml, withRpy } from '../../formats/kinematic/output';
import { plainYaml } from '../../formats/plain-yaml';
import { poseAt } from '../../numerics/bundle/path';

/** A camera's name comes from the bag, and must not lead out of the folder. */
const fileNameOf = (id: string): string => id.replace(/[^\w-]/g, '_');

/** The entries of a system file that the solve has changed, and what each must hold. */
function changedEntries({ parameters }: Model, values: Float64Array, era: string): OutputFile['numbers'] {
  const entries = new Map<string, NonNullable<OutputFile['numbers']>[number]>();
  parameters.forEach(({ section, owner, key, initial }, at) => {
    const id = JSON.stringify([section, owner, key]);
    if (values[at] === initial || entries.has(id)) return;
    const own = [...values.subarray(0, parameters.length)].filter((_, other) => {
      const each = parameters[other];
      return each.section === section && each.owner === owner && each.key === key;
    });
    const isSensor = era === 'urdf' && section !== 'transforms' && section !== 'checkerboards';
    const keys = [...(isSensor ? ['sensors'] : []), section, owner, ...(key ? [key] : [])];
    entries.set(id, { keys, expected: era === 'urdf' && section === 'transforms' ? withRpy(own) : own });
  });
  return [...entries.values()];
}

/** Each step's three files and the camera files. */
export function outputFiles({ prepared, stages }: KinematicSolution, { config, samples }: KinematicData): OutputFile[] {
  const { model, shots } = prepared;
  const indices = [...samples.keys()];
  const steps = [...new Map(stages.map((stage) => [stage.step.output, stage]))].flatMap(
    ([stem, stage]): OutputFile[] => {
      const { values } = stage;
      const valueOf = (name: string): number => values[model.placeOf(name) ?? NaN];
      return [
        {
          path: `${stem}.yaml`,
          content: systemYaml(config.geometry, [...model.transforms.keys()], valueOf),
          where: `The system after "${stage.step.name}". It can be the initial system of a later run.`,
          numbers: changedEntries(model, values, config.geometry.era),
        },
        {
          path: `${stem}_poses.yaml`,
          content: plainYaml(indices.map((index) => sixOf(poseAt(values, localsAt(model, index))))),
          where: "Each sample's board, in the form of initial_poses.",
        },
        {
          path: `${stem}_cov.txt`,
          content: informationOf(stage, model, indices),
          where: "The step's information matrix, as the PR2 estimator wrote it.",
        },
      ];
    },
  );
  const cameras = Array.from(calibratedCameras(stages[stages.length - 1].values, shots), ([id, info]) => ({
    path: `cameras/${fileNameOf(id)}.yaml`,
    content: cameraInfoYaml(id, info),
    where: `Give it to the driver of ${id} as camera_info_url.`,
    numbers: [
      { keys: ['camera_matrix', 'data'], expected: info.K },
      { keys: ['projection_matrix', 'data'], expected: info.P },
    ],
  }));
  return [...cameras, ...steps];
}
