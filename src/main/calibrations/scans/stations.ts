import { ZERO, type Vec3 } from '../../../shared/vector';
import { countOf, cropScans, intoWorkspace, type Points, type RangeLimits } from '../../numerics/points';
import { sum } from '../../numerics/statistics';
import type { Workspace } from '../../numerics/workspace';
import { withoutBody } from '../self-filter/mask';
import type { Lidar, ScanSet, ScanStream, SolveContext } from '../solver';
import { anchorOf, measuredFrom } from './anchor';
import { countRings, RayFusion } from './fusion';

/** What the lidars saw from one robot position: a stretch of scans, fused. */
export interface Station {
  /** One for each lidar, in its own frame and measured from its anchor. */
  clouds: Points[];
  scans: number;
}

/** Whether no scan was repeated, so that nothing shows the robot standing still. */
export const areSingleSweeps = (stations: readonly Station[]): boolean => stations.every(({ scans }) => scans === 1);

export interface Stations {
  stations: Station[];
  /** For each lidar: how many rings it has (0: none usable), and the point that its coordinates are measured from. */
  rings: number[];
  anchors: Vec3[];
  scansRead: number;
  /** Whether the robot changed position within a capture, and whether some capture never stood still. */
  moved: boolean;
  neverStill: boolean;
  /** For each lidar, the most returns that any scan had. */
  mostReturns: number[];
}

export interface ScanOptions extends RangeLimits {
  maxScans: number;
  maskBody: boolean;
}

export const MIN_RETURNS = 100;
/** People change less of the view than this; the robot moving changes more. */
const MOVED_SHARE = 0.2;
/** Scans needed to call a stretch still. */
const STILL_SCANS = 3;
const STATIONS_PER_CAPTURE = 4;
/** Covers range noise and the error of the nominal mounts. */
const BODY_PADDING_M = 0.08;

/** Splits a stream of scans wherever the robot moved, and fuses each still stretch. Memory does not grow with it. */
class StationBuilder {
  readonly result: Stations;
  #fusions: RayFusion[] = [];
  /** The open stretch. Its first scan is kept whole, and is fused only if another follows. */
  #open?: Station;
  #closed: Station[] = [];
  #stretches = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly lidars: readonly Lidar[],
    private readonly options: ScanOptions,
  ) {
    const mostReturns = lidars.map(() => 0);
    this.result = { stations: [], rings: [], anchors: [], scansRead: 0, moved: false, neverStill: false, mostReturns };
  }

  add(set: ScanSet): void {
    const { workspace, result } = this;
    if (this.#open && this.#fusions.length === 0)
      this.#fusions = result.rings.map((rings) => new RayFusion(workspace, rings));
    workspace.scoped(() => {
      const clouds = this.#crop(set);
      clouds.forEach(
        (cloud, index) => (result.mostReturns[index] = Math.max(result.mostReturns[index], countOf(cloud))),
      );
      if (clouds.some((cloud) => countOf(cloud) < MIN_RETURNS)) return;
      if (result.scansRead++ === 0) result.rings = clouds.map(countRings);
      if (this.#open && this.#continues(this.#open, clouds)) {
        this.#fuse(clouds);
        this.#open.scans++;
      } else {
        this.#close();
        this.#open = { clouds: clouds.map((cloud) => cloud.slice()), scans: 1 };
      }
    });
  }

  endCapture(): void {
    this.#close();
    const longest = this.#closed[0]?.scans ?? 0;
    // Short stretches beside a long one were most likely taken on the move.
    const least = longest >= STILL_SCANS ? Math.max(STILL_SCANS, longest / 10) : 1;
    this.result.stations.push(...this.#closed.filter(({ scans }) => scans >= least));
    this.result.moved ||= this.#stretches > 1;
    this.result.neverStill ||= this.#stretches > 1 && longest < STILL_SCANS;
    this.#closed = [];
    this.#stretches = 0;
  }

  #crop(set: ScanSet): Points[] {
    if (this.result.scansRead === 0) this.result.anchors = set.map(anchorOf);
    const { anchors } = this.result;
    const scans = set.map((scan, index) => measuredFrom(scan, anchors[index]));
    // An anchor is no sensor, so nothing is too near it.
    return cropScans(this.workspace, scans, (index) =>
      anchors[index] === ZERO ? this.options : { ...this.options, minRangeM: 0 },
    );
  }

  #fuse(clouds: readonly Points[]): void {
    this.workspace.threads.runAll(this.#fusions.map((fusion, index) => fusion.addCall(clouds[index])));
  }

  #continues(open: Station, clouds: readonly Points[]): boolean {
    if (open.scans === 1) {
      for (const fusion of this.#fusions) fusion.clear();
      this.#fuse(open.clouds.map((cloud) => intoWorkspace(this.workspace, cloud)));
    }
    this.workspace.threads.runAll(this.#fusions.map((fusion, index) => fusion.compareCall(clouds[index])));
    return sum(this.#fusions.map((fusion) => fusion.changedShare())) / clouds.length < MOVED_SHARE;
  }

  #close(): void {
    const { workspace, lidars, options } = this;
    const open = this.#open;
    if (!open) return;
    this.#open = undefined;
    this.#stretches++;
    if (open.scans <= (this.#closed[STATIONS_PER_CAPTURE - 1]?.scans ?? 0)) return;
    const clouds = lidars.map(({ body = [] }, index) =>
      workspace.scoped(() => {
        const points = open.scans > 1 ? this.#fusions[index].collect() : intoWorkspace(workspace, open.clouds[index]);
        return withoutBody(workspace, points, options.maskBody ? body : [], BODY_PADDING_M).slice();
      }),
    );
    this.#closed = [...this.#closed, { clouds, scans: open.scans }]
      .sort((a, b) => b.scans - a.scans)
      .slice(0, STATIONS_PER_CAPTURE);
  }
}

/** Feeds the first `maxScans` sets of each capture to `visit`, reporting progress from 0 to `share`. */
export async function readCaptures(
  captures: readonly ScanStream[],
  maxScans: number,
  context: SolveContext,
  share: number,
  visitor: { add: (set: ScanSet) => void; endCapture?: () => void },
): Promise<void> {
  const expected = sum(captures.map(({ expectedCount }) => Math.min(expectedCount, maxScans)));
  let total = 0;
  for (const { sets } of captures) {
    let read = 0;
    for await (const set of sets) {
      context.signal?.throwIfAborted();
      context.progress(share * Math.min(1, total++ / Math.max(expected, 1)), 'Reading scans');
      visitor.add(set);
      if (++read >= maxScans) break;
    }
    visitor.endCapture?.();
  }
}

/** Reads the captures once. The stations' clouds are left in the workspace. */
export async function collectStations(
  workspace: Workspace,
  data: { lidars: readonly Lidar[]; captures: readonly ScanStream[] },
  options: ScanOptions,
  context: SolveContext,
): Promise<Stations> {
  const builder = new StationBuilder(workspace, data.lidars, options);
  await workspace.scopedAsync(() => readCaptures(data.captures, options.maxScans, context, 0.6, builder));
  for (const station of builder.result.stations)
    station.clouds = station.clouds.map((cloud) => intoWorkspace(workspace, cloud));
  return builder.result;
}
