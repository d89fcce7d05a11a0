import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS } from '../shared/ipc/channels';
import type { Bridge } from '../shared/ipc/contract';

const bridge: Bridge = {
  request: (name, input) => ipcRenderer.invoke(CHANNELS.request, name, input),
  drop: (files) =>
    ipcRenderer.invoke(
      CHANNELS.drop,
      files.map((file) => webUtils.getPathForFile(file)),
    ),
  listen: (listener) => void ipcRenderer.on(CHANNELS.event, (_, name, payload) => listener(name, payload)),
};

contextBridge.exposeInMainWorld('boresight', bridge);
