import { Color, ShaderMaterial, Vector2 } from 'three';
import { themeColour } from '../styles/colours';
import type { ColourMode, SceneStyle } from './content';
import { RAMPS } from './ramps';

/** Stands for NaN in the `value` attribute: shaders cannot be relied on to recognise one. */
export const NO_VALUE = 1e9;
const MODES: ColourMode[] = ['sensor', 'height', 'residual', 'inlier'];

const vertexShader = /* glsl */ `
  attribute float value;
  uniform int mode;
  uniform float size, limit;
  uniform vec2 heights, slice;
  uniform vec3 own, neutral, background, ramp[5];
  varying vec3 colour;

  vec3 along(float share) {
    float place = clamp(share, 0.0, 0.9999) * 4.0;
    return mix(ramp[int(place)], ramp[int(place) + 1], fract(place));
  }

  void main() {
    vec4 world = modelMatrix * vec4(position, 1.0);
    float height = clamp((world.z - heights.x) / (heights.y - heights.x), 0.0, 1.0);
    if (mode == 1) colour = along(height);
    else if (mode == 4) colour = own;
    // Paler near the floor, so that furniture stands out from it in a single colour.
    else if (mode == 0) colour = mix(background, own, 0.5 + 0.5 * min(1.0, 5.0 * height));
    else if (value > ${NO_VALUE / 2}.0) colour = neutral;
    else colour = mode == 2 ? along(0.5 + 0.5 * value / limit) : own;
    bool sliced = world.z < slice.x || world.z > slice.y;
    gl_Position = sliced ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * viewMatrix * world;
    gl_PointSize = size;
  }`;

const fragmentShader = /* glsl */ `
  varying vec3 colour;
  void main() { gl_FragColor = vec4(colour, 1.0); }`;

/** The shader writes straight to the screen, so its colours stay in sRGB. */
const screenColour = (css: string): Color => new Color(css).convertLinearToSRGB();

function uniformValues(style: SceneStyle, colourName: string, classColour?: string): Record<string, unknown> {
  return {
    mode: classColour ? MODES.length : MODES.indexOf(style.colourMode),
    size: (classColour ? 2 : 1.15) * devicePixelRatio,
    limit: style.residualLimitM,
    heights: new Vector2().fromArray([...style.heightsM]),
    slice: new Vector2().fromArray([...(style.sliceM ?? [-NO_VALUE, NO_VALUE])]),
    own: screenColour(themeColour(classColour ?? (style.colourMode === 'inlier' ? '--series-2' : colourName))),
    background: screenColour(themeColour('--scene')),
    neutral: screenColour(themeColour('--scene-neutral')),
    ramp: RAMPS[style.colourMode === 'height' ? 'height' : 'residual'].map(screenColour),
  };
}

export const createCloudMaterial = (): ShaderMaterial => new ShaderMaterial({ vertexShader, fragmentShader });

export function styleCloud(
  { uniforms }: ShaderMaterial,
  style: SceneStyle,
  colourName: string,
  classColour?: string,
): void {
  for (const [name, value] of Object.entries(uniformValues(style, colourName, classColour))) {
    (uniforms[name] ??= { value }).value = value;
  }
}
