import type { OutputFile } from '../../../shared/kinematic-review';
import { calibratedCameras } from '../../calibrations/kinematic/cameras';
import { informationOf } from '../../calibrations/kinematic/information';
import type { KinematicData } from '../../calibrations/kinematic/prepare';
import type { KinematicSolution } from '../../calibrations/kinematic/solve';
import { sixOf } from '../../calibrations/kinematic/urdf-model';
import { localsAt } from '../../calibrations/kinematic/views';
import { cameraInfoYaml } from '../../formats/camera-info';
import { systemYaml } from '../../formats/kinematic/output';
import { plainYaml } from '../../formats/plain-yaml';
import { poseAt } from '../../numerics/bundle/path';

/** A camera's name comes from the bag, and must not lead out of the folder. */
const fileNameOf = (id: string): string => id.replace(/[^\w-]/g, '_');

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
