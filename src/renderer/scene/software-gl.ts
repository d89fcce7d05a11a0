let answer: boolean | undefined;

function probe(): boolean {
  const gl = document.createElement('canvas').getContext('webgl2');
  const info = gl?.getExtension('WEBGL_debug_renderer_info');
  const name = info ? String(gl?.getParameter(info.UNMASKED_RENDERER_WEBGL)) : '';
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return /swiftshader|llvmpipe|basic render/i.test(name);
}

/** Whether the processor does the drawing, as on a laptop without a graphics driver. */
export const drawsInSoftware = (): boolean => (answer ??= probe());
