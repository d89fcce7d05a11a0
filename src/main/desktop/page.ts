// The page has a scheme of its own, because one that is loaded from file:// can read every file of the user's.
import { app, protocol } from 'electron';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const SCHEME = 'boresight';
const TYPES = new Map(
  Object.entries({
    '.html': 'text/html',
    '.js': 'text/javascript',
    '.css': 'text/css',
    '.svg': 'image/svg+xml',
    '.png': 'image/png',
    '.woff2': 'font/woff2',
  }),
);

/** Set by `npm run dev` alone. */
export const DEV_SERVER = app.isPackaged ? undefined : process.env.ELECTRON_RENDERER_URL;
export const PAGE_URL = DEV_SERVER ?? `${SCHEME}://app/index.html`;

async function respond({ url }: Request): Promise<Response> {
  const { pathname } = new URL(url);
  const type = TYPES.get(extname(pathname));
  const isBuilt = type && /^\/(assets\/)?[\w.-]+$/.test(pathname);
  const body = isBuilt && (await readFile(join(import.meta.dirname, '../renderer', pathname)).catch(() => undefined));
  return body ? new Response(body, { headers: { 'content-type': type } }) : new Response(null, { status: 404 });
}

/** Call before the app is ready. */
export function servePage(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.once('ready', () => protocol.handle(SCHEME, respond));
}
