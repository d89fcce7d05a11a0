import { reactive, ref, shallowRef } from 'vue';
import type { SessionOrder, SessionStatus, SessionView } from '../../../shared/radar-session';
import { call } from '../../bridge';
import { useSession, type Session } from '../../stores/session';
import { useRun, type Run } from '../calibration/run';
import { play, type Tune } from './sounds';

const POLL_MS = 150;

/** The window's side of a session in which pairs are collected. It goes on while another tab is in front. */
export interface Collecting {
  handsFree: boolean;
  sound: boolean;
  /** Whether the display for reading from afar is in front. */
  large: boolean;
  readonly running: boolean;
  /** With the background and the solution always filled in. */
  readonly view: SessionView | undefined;
  start(): Promise<void>;
  order(order: SessionOrder): Promise<void>;
  /** Ends the session, and solves from its pairs. */
  finish(): Promise<void>;
  /** Makes a capture the one to solve from, or one more of them. */
  take(captureId: string): Promise<void>;
}

/** All that can change while a recording is paused. */
const stateOf = ({ status, background, solution }: SessionView): string =>
  JSON.stringify([status, background.version, solution.version]);

function tuneOf(before: SessionStatus, now: SessionStatus): Tune | undefined {
  if (now.enough && !before.enough) return 'enough';
  if (now.pairs.length > before.pairs.length) return now.pairs.at(-1) === 'used' ? 'added' : 'rejected';
  if (now.gaveUp && !before.gaveUp) return 'rejected';
  return now.background === 'learnt' && before.background !== 'learnt' ? 'ready' : undefined;
}

function createCollecting(session: Session, run: Run<'radar'>): Collecting {
  const [handsFree, sound, large, running] = [ref(true), ref(true), ref(false), ref(false)];
  const view = shallowRef<SessionView>();
  const order = (given: SessionOrder): Promise<void> => call('radar.order', given);

  async function begin(): Promise<void> {
    await order({ op: 'learn' });
    await order({ op: 'collect', collecting: handsFree.value ? 'hands-free' : 'off' });
    await order({ op: 'play', speed: 1 });
  }

  async function refresh(): Promise<void> {
    const last = view.value;
    const known = { background: last?.background.version ?? 0, solution: last?.solution.version ?? 0 };
    // Whatever ends the session is reported by the request that started it.
    const next = await call('radar.view', known).catch(() => undefined);
    if (!next || !running.value) return;
    next.background.points ??= last?.background.points;
    next.solution.latest ??= last?.solution.latest;
    if (last?.status.playing?.speed === 0 && stateOf(next) === stateOf(last)) return;
    view.value = next;
    const tune = last && tuneOf(last.status, next.status);
    if (tune && sound.value) play(tune);
    if (!last) await begin();
  }

  async function follow(): Promise<void> {
    while (running.value) {
      await refresh();
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
  }

  async function take(captureId: string): Promise<void> {
    // Pairs are chosen by their number, which in another capture is another pair's.
    if (!run.adding) await run.choose({ deleted: undefined, kept: undefined });
    run.captureIds = run.adding ? [...run.captureIds, captureId] : [captureId];
    run.adding = false;
    run.step = 'Solve';
    await run.solve(run.captureIds);
  }

  async function start(): Promise<void> {
    running.value = true;
    const ended = call('radar.collect', { span: session.playback.span });
    void follow();
    const capture = await ended.finally(() => ([running.value, large.value, view.value] = [false, false, undefined]));
    if (capture) await take(capture.id);
  }

  return reactive({ handsFree, sound, large, running, view, start, order, take, finish: () => call('radar.finish') });
}

export function useCollecting(): Collecting {
  const [session, run] = [useSession(), useRun('radar')];
  return session.keep('radar-collecting', () => createCollecting(session, run));
}
