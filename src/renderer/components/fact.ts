export interface Fact {
  label: string;
  /** Tells apart facts with one label. */
  detail?: string;
  value: string;
}

/** A fact from a result's metrics, or none where this result lacks the number. */
export function factOf(label: string, metric: unknown, format: (value: number) => string): Fact[] {
  return typeof metric === 'number' ? [{ label, value: format(metric) }] : [];
}
