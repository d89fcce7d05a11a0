import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import { messageOf } from '../../shared/errors';
import { Cancelled, Refused, whenDone } from '../bridge';

const MOST_SHOWN = 3;

/** What went wrong, until the user dismisses it or the same request succeeds. */
export const useNotices = defineStore('notices', () => {
  const errors = shallowRef<unknown[]>([]);

  function forget(isPast: (error: unknown) => boolean): void {
    if (errors.value.some(isPast)) errors.value = errors.value.filter((error) => !isPast(error));
  }
  const dismiss = (message: string): void => forget((error) => messageOf(error) === message);

  function report(error: unknown): void {
    if (error instanceof Cancelled) return;
    dismiss(messageOf(error));
    errors.value = [...errors.value, error].slice(-MOST_SHOWN);
  }

  whenDone((request) => forget((error) => error instanceof Refused && error.request === request));
  return { messages: computed(() => errors.value.map(messageOf)), report, dismiss, clear: () => forget(() => true) };
});
