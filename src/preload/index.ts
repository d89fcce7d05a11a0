import { contextBridge } from 'electron';

contextBridge.exposeInMainWorld('boresight', {});
