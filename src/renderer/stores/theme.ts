import { defineStore } from 'pinia';
import { ref, watchSyncEffect } from 'vue';

const KEY = 'theme';

/** Follows the system until the user chooses. */
export const useTheme = defineStore('theme', () => {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const wanted = (): boolean => (localStorage.getItem(KEY) ?? (system.matches ? 'dark' : 'light')) === 'dark';
  const dark = ref(wanted());
  system.addEventListener('change', () => (dark.value = wanted()));
  watchSyncEffect(() => (document.documentElement.dataset.theme = dark.value ? 'dark' : 'light'));

  function toggle(): void {
    dark.value = !dark.value;
    localStorage.setItem(KEY, dark.value ? 'dark' : 'light');
  }
  return { dark, toggle };
});
