import { defineStore } from 'pinia';
import { ref } from 'vue';
import { messageOf } from '../../shared/errors';
import { Cancelled } from '../bridge';

const MOST_SHOWN = 3;

/** What went wrong, until the user dismisses it. */
export const useNotices = defineStore('notices', () => {
  const messages = ref<string[]>([]);

  function dismiss(message: string): void {
    messages.value = messages.value.filter((other) => other !== message);
  }

  function report(error: unknown): void {
    if (error instanceof Cancelled) return;
    dismiss(messageOf(error));
    messages.value = [...messages.value, messageOf(error)].slice(-MOST_SHOWN);
  }
  return { messages, report, dismiss };
});
