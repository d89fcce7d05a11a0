import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../../../shared/errors';
import { radarMetricsOf } from '../../../../shared/radar';
import type { Outcome } from '../../../../shared/result';
import type { RadarSettings } from '../../../../shared/settings/radar';
import { readTextIfAny } from '../../../project/files';
import type { RosLink } from '../../../sources/ros/link';
import { nowNs } from '../../../sources/ros/protocol';
import { headerOf } from '../../../sources/simulator/streams';
import type { SessionThread } from '../session/thread';
import { tier4Type } from './names';

const EMPTY = 'std_srvs/srv/Empty';
/** The last answers need this long to leave before their services are withdrawn. */
const LINGER_MS = 500;
/** With no scans coming, a request for a pair cannot time out by their clock. */
const LONGEST_ADD_MS = 60_000;

export function prefixOf({ ros_namespace: given }: RadarSettings): string {
  const parts = given.split('/').filter(Boolean);
  if (parts.every((part) => /^[A-Za-z_]\w*$/.test(part))) return ['', ...parts, ''].join('/');
  throw new InputError(`ros_namespace is "${given}", but ROS 2 allows only letters, digits, _ and /.`);
}

function resultOf({ transforms, verdict, findings, metrics }: Outcome): object {
  const grave = findings.filter(({ severity }) => severity !== 'note').map(({ message }) => message);
  const { distanceErrorM = 0, yawErrorDeg = 0 } = radarMetricsOf(metrics);
  const data = [
    `distance_score=${distanceErrorM.toFixed(6)} yaw_score=${yawErrorDeg.toFixed(6)}`,
    `verdict=${verdict}`,
  ];
  const result = {
    success: verdict !== 'failed',
    score: distanceErrorM,
    message: { data: [...data, ...grave].join(' ') },
  };
  if (transforms.length === 0) return result;
  const [{ parent, child, xyz, quaternion }] = transforms;
  const [[x, y, z], [qx, qy, qz, w]] = [xyz, quaternion];
  const transform = { translation: { x, y, z }, rotation: { x: qx, y: qy, z: qz, w } };
  return { ...result, transform_stamped: { header: headerOf(nowNs(), parent), child_frame_id: child, transform } };
}

/** Any node on the domain may ask for a file to be saved, so nothing but a pair file is ever replaced. */
async function refuseOtherFile(path: string): Promise<void> {
  const text = await readTextIfAny(path);
  if (text && !/^\W*lidar_(estimation_)?x\b/.test(text)) throw new InputError(`${path} is not a pair file.`);
}

/** The calibrator's services. As its clients expect, each appears once it can be used. */
export class RadarServices {
  readonly #offered = new Map<string, () => void>();
  readonly #sent: Promise<Outcome | undefined>;
  #send: (outcome?: Outcome) => void = () => undefined;

  constructor(
    private readonly link: RosLink,
    private readonly prefix: string,
    private readonly thread: SessionThread,
    private readonly finish: () => void,
  ) {
    this.#sent = new Promise((resolve) => (this.#send = resolve));
    const calibrator = tier4Type(link, 'srv/ExtrinsicCalibrator');
    for (const name of ['extrinsic_calibration', 'calibrate_radar_lidar']) {
      this.#offer(name, calibrator, async () => {
        const outcome = await this.#sent;
        const unsent = { success: false, message: { data: 'The calibration ended with no result.' } };
        return { results: [outcome ? resultOf(outcome) : unsent] };
      });
    }
    this.#offer('extract_background_model', EMPTY, async () => {
      await thread.ask('order', { op: 'learn' });
      await thread.until(({ background }) => background === 'learnt');
    });
    const files = tier4Type(link, 'srv/FileSrv');
    this.#offer('load_database', files, ({ file }: { file: string }) => thread.ask('loadPairs', file));
    this.#offer('save_database', files, async ({ file }: { file: string }) => {
      await refuseOtherFile(file);
      await thread.ask('savePairs', file);
    });
    thread.on('status', this.#follow);
    this.#follow();
  }

  async close(): Promise<void> {
    this.thread.off('status', this.#follow);
    this.#send(await this.thread.ask('conclude').catch(() => undefined));
    await sleep(LINGER_MS);
    for (const withdraw of this.#offered.values()) withdraw();
  }

  /** A service stays once it has appeared, because withdrawing it could lose the answer to a call under way. */
  readonly #follow = (): void => {
    const { link, thread } = this;
    const { background, pairs, solved } = thread.status;
    if (background === 'learnt') this.#offer('add_lidar_radar_pair', EMPTY, () => this.#addPair());
    if (pairs.length > 0) {
      const type = tier4Type(link, 'srv/DeleteLidarRadarPair') ?? EMPTY;
      this.#offer('delete_lidar_radar_pair', type, ({ pair_id: id }: { pair_id?: number }) => this.#deletePair(id));
    }
    if (solved) this.#offer('send_calibration', EMPTY, async () => this.finish());
  };

  #offer<Request>(name: string, type: string | undefined, work: (request: Request) => Promise<unknown>): void {
    if (!type || this.#offered.has(name)) return;
    const handler = async (request: Request): Promise<object> => ({ success: true, ...((await work(request)) ?? {}) });
    this.#offered.set(name, this.link.serve(this.prefix + name, type, handler));
  }

  async #addPair(): Promise<void> {
    const { thread } = this;
    const { collecting, pairs } = thread.status;
    const isHandsFree = collecting === 'hands-free';
    if (!isHandsFree) await thread.ask('order', { op: 'collect', collecting: 'once' });
    const ended = thread.until((now) => (isHandsFree ? now.pairs.length > pairs.length : now.collecting !== 'once'));
    await Promise.race([ended, sleep(LONGEST_ADD_MS, undefined, { ref: false })]);
  }

  /** Ids count from 1 over the pairs that are not deleted, and -1 is the newest. */
  async #deletePair(id = -1): Promise<void> {
    const present = this.thread.status.pairs.flatMap((status, index) => (status === 'deleted' ? [] : [index]));
    const index = id === -1 ? present.at(-1) : present[id - 1];
    if (index === undefined) throw new InputError(`There is no pair ${id}: there are ${present.length}.`);
    await this.thread.ask('order', { op: 'delete', index });
  }
}
