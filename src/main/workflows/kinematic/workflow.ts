import { detailedReview, type KinematicReview } from '../../../shared/kinematic-review';
import { conclude, type Metrics } from '../../../shared/result';
import type { Review } from '../../../shared/review';
import { prepare } from '../../calibrations/kinematic/prepare';
import { reviewOf } from '../../calibrations/kinematic/review';
import { solveKinematic } from '../../calibrations/kinematic/solve';
import { listed } from '../../calibrations/kinematic/wording';
import type { RawMessage } from '../../formats/recording';
import { windowOf } from '../span';
import type { Workflow } from '../workflow';
import { figuresOf } from './figures';
import { outputFiles } from './files';
import { descriptionTopics, measurementTopics, readInputs, type Inputs } from './read';
import { exportUrdf } from './urdf';

const asReview = (details: KinematicReview): Review => ({
  ...detailedReview(details.root, details),
  ...figuresOf(details),
});
const rootOf = ({ data: { config } }: Inputs): string =>
  config.geometry.era === 'urdf' ? config.geometry.system.base_link : 'root';

export const workflow: Workflow<'kinematic'> = {
  async check(reading, request, { signal }) {
    const inputs = await readInputs([reading], request, signal);
    const { shots, steps, findings } = prepare(inputs.data, request.settings);
    const seeing = new Set(shots.flatMap(({ views }) => views.map(({ sensor }) => sensor.id)));
    const blind = [...new Set(steps.flatMap(({ sensors }) => sensors))].filter((id) => !seeing.has(id));
    if (blind.length && shots.length) {
      const advice = 'Parameters that nothing else measures will keep their initial values.';
      findings.push({ code: 'unseen-sensor', severity: 'warning', message: `No sample has ${listed(blind)}.`, advice });
    }
    const passed = [
      `${inputs.data.config.name} has ${steps.length} steps.`,
      ...(shots.length
        ? [`${shots.length} of ${inputs.data.samples.length} samples can be used, from ${seeing.size} sensors.`]
        : []),
      ...(inputs.urdf ? [`The URDF of ${inputs.urdf.robot.name || 'the robot'} can be read.`] : []),
    ];
    const gravestFirst = conclude({
      calibration: 'kinematic',
      findings: [...findings, ...inputs.findings],
      transforms: [],
      metrics: {},
    });
    return { findings: gravestFirst.findings, sensors: inputs.sensors, passed };
  },

  async select(reading, _request, context) {
    const { source } = reading;
    const [measurements, descriptions] = [measurementTopics(source), descriptionTopics(source)];
    async function* messages(): AsyncGenerator<RawMessage> {
      if (descriptions.length) yield* source.messages({ topics: descriptions.map(({ name }) => name) });
      let count = 0;
      for await (const message of source.messages({
        topics: measurements.map(({ name }) => name),
        ...windowOf(reading),
      })) {
        context.signal?.throwIfAborted();
        context.progress(++count / measurements[0].count, 'Copying samples');
        yield message;
      }
    }
    return { topics: [...measurements, ...descriptions], messages: messages() };
  },

  async survey(readings, request, { signal }) {
    const inputs = await readInputs(readings, request, signal);
    return asReview(reviewOf(prepare(inputs.data, request.settings), rootOf(inputs)));
  },

  async solve(readings, request, context) {
    const startMs = performance.now();
    const inputs = await readInputs(readings, request, context.signal);
    const readMs = performance.now() - startMs;
    const solution = solveKinematic(inputs.data, request.settings, context);
    const { outcome, parameters, prepared, stages, rejected } = solution;
    const failed = outcome.verdict === 'failed';
    const { calibrated, findings = [] } = failed ? {} : exportUrdf(solution, inputs);
    const { file, root = rootOf(inputs), ...summary } = calibrated ?? {};
    const metrics: Metrics = { ...outcome.metrics, ...(calibrated && { urdf: summary }) };
    return {
      outcome: {
        ...conclude({ ...outcome, findings: [...outcome.findings, ...inputs.findings, ...findings], metrics }),
        parameters,
      },
      sensors: inputs.sensors,
      readMs,
      review: () =>
        asReview({
          ...reviewOf(prepared, root, stages, rejected),
          files: failed ? [] : [...(file ? [file] : []), ...outputFiles(solution, inputs.data)],
        }),
    };
  },
};
