import { Option, type Command } from 'commander';
import { InputError } from '../../../shared/errors';
import type { ExportOptions, ExportTarget } from '../../../shared/export';
import { defineCommand, type CommonFlags, type Output } from '../command';
import { openProject } from '../in-project';

interface Flags extends CommonFlags, ExportOptions {
  out?: string;
  report?: string;
  fleet?: string | true;
  autoware?: string;
  preview?: boolean;
}

function targetOf({ out, report, fleet, autoware }: Flags, ownFleetFolder?: string): ExportTarget {
  if (out) return { kind: 'bundle', path: out };
  if (report) return { kind: 'report', path: report };
  if (autoware) return { kind: 'autoware', path: autoware };
  if (!fleet) throw new InputError('export needs --out bundle.zip, --report, --fleet, --autoware or --preview.');
  const folder = fleet === true ? ownFleetFolder : fleet;
  if (!folder) throw new InputError('--fleet needs a folder, because HELLO_FLEET_PATH and HELLO_FLEET_ID are not set.');
  return { kind: 'fleet', folder };
}

async function runExport([folder]: string[], flags: Flags): Promise<Output> {
  const { defaultFleetFolder, exportProject, previewExport } = await import('../../workflows/export');
  const project = await openProject(folder, { readOnly: true });
  const weak = Object.values(project.state().calibrations).some(
    ({ current, stale }) => stale ?? current?.verdict === 'weak',
  );
  const verdict = weak ? 'weak' : 'good';
  if (flags.preview) {
    const preview = await previewExport(project);
    const files = preview.files.flatMap(({ path, text }) => [`==> ${path} <==`, text]);
    const lines = [...(files.length ? files : ['No result is accepted.']), ...preview.stale, ...preview.notes];
    return { json: preview, lines, verdict };
  }
  const report = await exportProject(project, targetOf(flags, defaultFleetFolder()), flags);
  const { written, backups, checks, notes } = report;
  const lines = [...written.map((path) => `Wrote ${path}`), ...backups.map((path) => `Kept the old file as ${path}`)];
  if (checks.length)
    lines.push(`Read back, and in agreement with the results: ${checks.map(({ path }) => path).join(', ')}`);
  return { json: { verdict, ...report }, lines: [...lines, ...notes], verdict };
}

export function defineExport(program: Command): void {
  defineCommand<Flags>(program, {
    usage: 'export <project>',
    description: "Write a project's accepted results as the files that the robot reads.",
    options: [
      new Option('--out <bundle.zip>', 'write a bundle').conflicts(['fleet', 'preview']),
      new Option('--report <file.html>', "write only the bundle's report").conflicts([
        'out',
        'fleet',
        'autoware',
        'preview',
      ]),
      new Option('--fleet [folder]', "update a Stretch's fleet folder (default: $HELLO_FLEET_PATH/$HELLO_FLEET_ID)"),
      new Option(
        '--autoware <path>',
        "update Autoware's sensor_kit_calibration.yaml and sensors_calibration.yaml: their folder, or one of them",
      ).conflicts(['out', 'fleet', 'preview']),
      new Option('--preview', "print a bundle's files and write nothing").conflicts('fleet'),
      new Option('--allow-stale', 'export results although they are stale'),
      new Option('--allow-simulated', "write simulated results into a robot's own files"),
    ],
    examples: ['export robot.boresight --out bundle.zip', 'export robot.boresight --fleet'],
    run: runExport,
  });
}
