const SERIES_COUNT = 6;

/** The value of a colour of theme.css, for what is drawn on a canvas. */
export const themeColour = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(name).trim();

/** The name of the colour of the n-th lidar or curve. */
export const seriesColour = (index: number): string => `--series-${index % SERIES_COUNT}`;
