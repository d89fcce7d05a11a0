import { shallowRef, watch, type Ref } from 'vue';

/** What `load` gives for the present key. Empty while it loads, so that it never shows what belongs to another key. */
export function useLatest<Value>(
  key: () => string | undefined,
  load: (key: string) => Promise<Value | undefined>,
): Ref<Value | undefined> {
  const value = shallowRef<Value>();
  watch(
    key,
    async (wanted) => {
      value.value = undefined;
      const loaded = wanted === undefined ? undefined : await load(wanted);
      if (wanted === key()) value.value = loaded;
    },
    { immediate: true },
  );
  return value;
}
