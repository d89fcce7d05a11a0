// Runs the benchmarks named on the command line, or all: each file here that exports `run`.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';

const root = resolve(import.meta.dirname, '../..');
// Bundled files cannot find the data relative to themselves.
process.env.BORESIGHT_DATA ??= resolve(root, '../shared/data');
process.chdir(root);

/** TypeScript is bundled as the product is, so that it runs at the product's speed. */
async function load({ base, name, ext }) {
  const file = join(import.meta.dirname, base);
  if (ext === '.js') return import(pathToFileURL(file).href);
  const outDir = join(root, 'build/bench', name);
  await build({ configFile: false, logLevel: 'error', assetsInclude: ['**/*.wasm'], build: { ssr: file, outDir } });
  return import(pathToFileURL(join(outDir, `${name}.js`)).href);
}

const all = readdirSync(import.meta.dirname)
  .map((file) => parse(file))
  .filter(({ name, ext }) => ['.js', '.ts'].includes(ext) && name !== 'run');
const wanted = process.argv.slice(2);
const unknown = wanted.find((word) => !all.some(({ name }) => name === word));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". There are: ${all.map(({ name }) => name).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}`);
for (const file of all.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  console.log(`\n${file.name}`);
  await (await load(file)).run();
}
