// Runs the cases, in a process of its own so that a hang or a crash can be told. Prints a line of JSON for each.
import { mkdirSync, readFileSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Random } from '../../src/main/numerics/random';
import { InputError } from '../../src/shared/errors';
import { mutate } from './mutate';
import { TARGETS, writeSamples, type Target } from './targets';

const MOST_CPU_S = 5;
const MOST_MEMORY_MB = 700;
/** The runtime's words, which tell a user nothing. */
const UNCLEAR =
  /Cannot (read|set|convert|destructure)|\.\w+ is not a function|is not iterable|call stack|Invalid (typed )?(array|string) length|allocation failed|out of range\. It must|outside (the )?(buffer )?bounds|cannot be converted|\[object |\bundefined\b/i;

const { folder, data, seed, cases, seconds, only } = JSON.parse(process.argv[2]);
const say = (report: object) => writeSync(1, `${JSON.stringify(report)}\n`);

async function attempt({ read }: Target, path: string) {
  const [cpu, peakKb] = [process.cpuUsage(), process.resourceUsage().maxRSS];
  const error = await read(path).then(
    () => undefined,
    (thrown) => thrown,
  );
  const cpuS = process.cpuUsage(cpu).user / 1e6;
  const { maxRSS } = process.resourceUsage();
  let fault: string | undefined;
  if (error && !(error instanceof InputError)) fault = `crash: ${error.stack?.split('\n', 3).join(' ')}`;
  else if (error && (UNCLEAR.test(error.message) || error.message.length > 2000))
    fault = `unclear: ${error.message.slice(0, 300)}`;
  else if (cpuS > MOST_CPU_S) fault = `slow: ${cpuS.toFixed(1)} s`;
  else if (maxRSS > peakKb && maxRSS > MOST_MEMORY_MB * 1000) fault = `memory: ${Math.round(maxRSS / 1000)} MB`;
  return { refused: error !== undefined, fault: fault?.replaceAll(folder, '') };
}

async function fuzz(name: string, target: Target) {
  const paths = target.samples.map((sample) => join(folder, sample));
  // A sample that is refused as it stands would leave the parser untested.
  for (const path of paths) await target.read(path);
  const { user } = process.cpuUsage();
  for (let index = 0; index < cases && process.cpuUsage().user - user < seconds * 1e6; index++) {
    const path = paths[index % paths.length];
    const sample = readFileSync(path);
    const damaged = mutate(sample, new Random(seed, index));
    // The public data may be read-only.
    rmSync(path);
    writeFileSync(path, damaged);
    say({ name, path });
    const outcome = await attempt(target, path);
    const kept = outcome.fault && join('build/fuzz', `${name}-${seed}-${index}-${basename(path)}`);
    if (kept) writeFileSync(kept, damaged);
    say({ name, ...outcome, kept });
    writeFileSync(path, sample);
  }
}

mkdirSync('build/fuzz', { recursive: true });
await writeSamples(folder, data);
for (const name of only.length > 0 ? only : Object.keys(TARGETS)) {
  if (!(name in TARGETS))
    throw new Error(`There is no target "${name}". There are: ${Object.keys(TARGETS).join(', ')}.`);
  await fuzz(name, TARGETS[name]);
}
