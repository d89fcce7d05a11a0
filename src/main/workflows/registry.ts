import type { CalibrationName } from '../../shared/calibrations';
import type { Workflow } from './workflow';

/** Loaded on demand, so that a command starts as quickly with ten calibrations as with one. */
const WORKFLOWS: { [Name in CalibrationName]: () => Promise<{ workflow: Workflow<Name> }> } = {
  align: () => import('./align'),
  floor: () => import('./floor'),
  'self-filter': () => import('./self-filter/workflow'),
  'body-shape': () => import('./body-shape/workflow'),
  radar: () => import('./radar/workflow'),
  camera: () => import('./camera/workflow'),
  'hand-eye': () => import('./hand-eye/workflow'),
  kinematic: () => import('./kinematic/workflow'),
  arm: () => import('./arm/workflow'),
};

export const loadWorkflow = async (name: CalibrationName): Promise<Workflow> => (await WORKFLOWS[name]()).workflow;
