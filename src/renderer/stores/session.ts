import { computed, effectScope, inject, onScopeDispose, provide, reactive, ref, type InjectionKey } from 'vue';
import type { ProjectState } from '../../shared/project';
import { usePlayback, type Playback } from './playback';

export interface Session {
  readonly project: ProjectState;
  readonly playback: Playback;
  /** The id of the tab in front. */
  tab: string;
  /** State that a tab keeps while another is in front. It is made on first use and ends with the project. */
  keep<State>(key: string, create: () => State): State;
}

const SESSION: InjectionKey<Session> = Symbol('session');

/** What the window remembers about one open project. Nothing of it reaches the next project. */
export function provideSession(project: () => ProjectState, firstTab: string): Session {
  const scope = effectScope(true);
  const kept = new Map<string, unknown>();
  function keep<State>(key: string, create: () => State): State {
    if (!kept.has(key)) kept.set(key, scope.run(create));
    return kept.get(key) as State;
  }
  const session = reactive({ project: computed(project), playback: usePlayback(), tab: ref(firstTab), keep });
  onScopeDispose(() => scope.stop());
  provide(SESSION, session);
  return session;
}

export function useSession(): Session {
  const session = inject(SESSION);
  if (!session) throw new Error('No project is open.');
  return session;
}
