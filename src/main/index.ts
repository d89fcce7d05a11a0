import { app } from 'electron';
import { createWindow } from './desktop/window';

app.on('window-all-closed', () => app.quit());
void app.whenReady().then(createWindow);
