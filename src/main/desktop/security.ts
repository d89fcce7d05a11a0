import type { WebContents } from 'electron';
import { DEV_SERVER } from './page';

const NETWORK = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'];

/** The page stays the one page, with no network and no device. */
export function lockDown(contents: WebContents): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.session.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  contents.session.setPermissionCheckHandler(() => false);
  contents.on('will-navigate', (event) => {
    const isDevReload = DEV_SERVER !== undefined && event.url === contents.getURL();
    if (!isDevReload) event.preventDefault();
  });
  if (!DEV_SERVER)
    contents.session.webRequest.onBeforeRequest({ urls: NETWORK }, (_, decide) => decide({ cancel: true }));
}
