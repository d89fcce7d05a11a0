import { join, parse } from 'node:path';
import { build } from 'vite';

/** Makes a TypeScript file of the tests into a script that a process or a thread can run, and returns its path. */
export async function bundled(entry) {
  const { name } = parse(entry);
  const outDir = join(process.cwd(), 'build/tests', name);
  await build({
    configFile: false,
    logLevel: 'error',
    assetsInclude: ['**/*.wasm'],
    ssr: { noExternal: ['zod', 'fflate', 'ml-matrix'] },
    build: { ssr: entry, outDir },
  });
  return join(outDir, `${name}.js`);
}
