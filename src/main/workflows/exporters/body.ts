import { modelOf, type BodyModel } from '../../../shared/body-shape/model';
import type { StoredResult } from '../../../shared/project';
import { selfFilterSetupSchema, withCalibratedPadding } from '../../../shared/self-filter';
import { bodyShapeSettings, stopZoneSettings } from '../../../shared/settings/body-shape';
import { resolveSettings } from '../../../shared/settings/declare';
import { selfFilterSettings } from '../../../shared/settings/self-filter';
import { modelFileName, parseModelFile } from '../../formats/body-shape/model-file';
import { parseFilterYaml } from '../../formats/robot-body-filter';
import { modelText, nav2Files } from '../body-shape/files';
import { filterYaml } from '../self-filter/config';
import type { ExportFile, Exporter, ExportInput } from './exporter';

const NOTHING = { files: [], notes: [] };
const FILTER_PATH = 'self-filter/robot_body_filter.yaml';

/** The filter as the project has it now, with the accepted paddings. */
export const exportSelfFilter: Exporter = ({ accepted: { 'self-filter': result }, choices }) => {
  if (!result) return NOTHING;
  const own = choices?.('self-filter');
  const setup = withCalibratedPadding(
    selfFilterSetupSchema.parse({ ...result.provenance.setup, ...own?.setup }),
    result,
  );
  const settings = resolveSettings(selfFilterSettings, { ...result.provenance.settings, ...own?.settings });
  const links = Object.keys(setup.paddingM ?? {});
  const file: ExportFile = {
    path: FILTER_PATH,
    text: filterYaml({ setup, settings }, result),
    where: "Load it as robot_body_filter's filter chain, or give it to boresight self-filter --config.",
    reload(text) {
      const read = parseFilterYaml(text, FILTER_PATH).setup.paddingM;
      return [
        {
          name: 'paddings',
          values: links.map((link) => read?.[link] ?? NaN),
          expected: Object.values(setup.paddingM ?? {}),
        },
      ];
    },
  };
  return {
    files: [file],
    notes: [
      "robot_body_filter pads a mesh's convex hull outwards from its centre, so a long thin link may need more padding there.",
    ],
  };
};

const numbersOf = (model: BodyModel): number[] =>
  model.parameters.flatMap((entry) =>
    Object.keys(entry)
      .sort()
      .map((key) => entry[key]),
  );

function modelFile(model: BodyModel, result: StoredResult, { robotId }: ExportInput): ExportFile {
  const path = `body-shape/${modelFileName(model)}`;
  return {
    path,
    text: modelText(model, result, resolveSettings(bodyShapeSettings, result.provenance.settings), robotId),
    where: "Give it to Hello Robot's ros_visualize_body_shape_calibration, or to boresight stop-zones --model.",
    reload: (text) => [
      { name: 'parameters', values: numbersOf(parseModelFile(text, path)), expected: numbersOf(model) },
    ],
  };
}

/** The margins are those that the project has now. */
export const exportBodyShape: Exporter = (input) => {
  const result = input.accepted['body-shape'];
  const model = modelOf(result);
  if (!result || !model) return NOTHING;
  const margins = Object.entries({ ...result.provenance.settings, ...input.choices?.('body-shape').settings }).filter(
    ([name]) => name in stopZoneSettings,
  );
  const polygons = nav2Files(model, resolveSettings(stopZoneSettings, Object.fromEntries(margins))).map(
    ({ name, text, numbers }): ExportFile => ({
      path: `nav2/${name}`,
      text,
      where: name.startsWith('footprint')
        ? `Merge it into Nav2's parameters. It holds the robot ${name.includes('retracted') ? 'only while its arm is retracted' : 'at every swept pose'}.`
        : "Merge it into the collision monitor's parameters, and feed the monitor self-filtered clouds.",
      reload: (written) => [
        { name: 'corners', values: written.match(/-?\d+\.\d+(?=[,\]])/g)?.map(Number) ?? [], expected: numbers },
      ],
    }),
  );
  return { files: [modelFile(model, result, input), ...polygons], notes: [] };
};
