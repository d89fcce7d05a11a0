import type { z } from 'zod';
import type { JobStatus } from '../job';
import type { LiveView } from '../live';
import { appRequests, type WorkstationState } from './app';
import { armRequests } from './arm';
import { bodyRequests } from './body';
import { calibrationRequests } from './calibration';
import { cameraRequests } from './camera';
import { exportRequests } from './export';
import { kinematicRequests } from './kinematic';
import { liveRequests } from './live';
import { projectRequests } from './project';
import { radarRequests } from './radar';
import type { ReplyOf } from './request';
import { sourceRequests } from './source';
import { upkeepRequests } from './upkeep';

/** All that the window can ask of main. No request carries a path that main has not offered. */
export const REQUESTS = {
  ...appRequests,
  ...projectRequests,
  ...sourceRequests,
  ...liveRequests,
  ...calibrationRequests,
  ...kinematicRequests,
  ...cameraRequests,
  ...armRequests,
  ...radarRequests,
  ...bodyRequests,
  ...exportRequests,
  ...upkeepRequests,
};

export type RequestName = keyof typeof REQUESTS;
export type Input<Name extends RequestName> = z.input<(typeof REQUESTS)[Name]['input']>;
export type Reply<Name extends RequestName> = ReplyOf<(typeof REQUESTS)[Name]>;

/** What main tells the window unasked. */
export interface Events {
  state: WorkstationState;
  jobs: JobStatus[];
  live: LiveView;
  /** A menu command failed. */
  problem: string;
}

/** Electron would wrap a thrown error's message in words of its own, so failures travel as values. */
export type Answer<Value = unknown> =
  { status: 'done'; value: Value } | { status: 'failed'; message: string } | { status: 'cancelled' };

/** What the preload exposes as `window.boresight`. */
export interface Bridge {
  request(name: RequestName, input: unknown): Promise<Answer>;
  /** Takes files, never paths: a page cannot make up a File that has a path. */
  drop(files: File[]): Promise<Answer>;
  listen(listener: <Name extends keyof Events>(name: Name, payload: Events[Name]) => void): void;
}
