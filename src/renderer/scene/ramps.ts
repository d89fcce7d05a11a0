/** Five evenly spaced colours each, for the shader and the legend alike. They read on light and dark, and without red-green vision. */
export const RAMPS = {
  height: ['#6670d2', '#2b9ae6', '#19b5a0', '#a9bd2a', '#f59425'],
  residual: ['#2f5fff', '#35a3e8', '#5cbfa2', '#eba02e', '#f0352f'],
};
