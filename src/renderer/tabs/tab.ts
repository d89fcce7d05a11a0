import type { Component } from 'vue';
import type { CalibrationName } from '../../shared/calibrations';
import type { StoredResult } from '../../shared/project';
import type { Declarations } from '../../shared/settings/declare';
import type { Fact } from '../components/fact';
import type { ColourMode } from '../scene/content';
import type { Directions } from '../text/pose';

/** What the shared Check, Capture, Solve, Review frame and the Overview need to know about a calibration. */
export interface Guide {
  name: CalibrationName;
  /** One sentence: what it measures. */
  purpose: string;
  /** How to prepare the scene. */
  tips: readonly string[];
  /** What further captures are good for. Left out where only one is solved at a time. */
  moreCaptures?: string;
  /** What its captures hold, by the type of the messages, if not lidar scans. */
  captured?: { noun: string; type: RegExp };
  /** The settings that its Solve step offers, if not all. */
  settings?: Declarations;
  directions: Directions;
  reviewColours: readonly ColourMode[];
  facts(result: StoredResult): Fact[];
}

export interface Tab {
  /** A calibration's tab has the calibration's name. */
  id: string;
  title: string;
  icon: Component;
  component: Component;
  guide?: Guide;
}
