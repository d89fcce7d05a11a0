import { computed, onScopeDispose, reactive, ref, shallowRef, watch } from 'vue';
import type { BodyFeature, PublishingView } from '../../../shared/ipc/body';
import { call } from '../../bridge';
import { useSession } from '../../stores/session';
import { useWorkstation } from '../../stores/workstation';

const POLL_MS = 1000;

export interface Publishing {
  on: boolean;
  readonly view?: PublishingView;
}

/** Goes on behind other tabs, and takes up each change of the project's choices and results. */
export function usePublishing(feature: BodyFeature): Publishing {
  const [session, workstation] = [useSession(), useWorkstation()];
  return session.keep(`publishing ${feature}`, () => {
    const [on, view] = [ref(false), shallowRef<PublishingView>()];
    const poll = async (): Promise<unknown> =>
      (view.value = on.value ? await call('body.publishing', { feature }) : undefined);
    const choices = computed(() => {
      const own = session.project.calibrations[feature === 'self-filter' ? feature : 'body-shape'];
      const results = Object.values(session.project.calibrations).map(({ current }) => current?.id);
      return on.value && JSON.stringify([own.setup, own.settings, results]);
    });
    watch(choices, async () => {
      await call('body.publish', { feature, on: on.value }).catch((error: unknown) => {
        on.value = false;
        throw error;
      });
      await poll();
    });
    watch(
      () => workstation.source?.live,
      () => (on.value = false),
    );
    const timer = window.setInterval(poll, POLL_MS);
    onScopeDispose(() => clearInterval(timer));
    return reactive({ on, view });
  });
}
