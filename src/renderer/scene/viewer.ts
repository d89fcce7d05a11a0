import { DirectionalLight, HemisphereLight, Scene, WebGLRenderer } from 'three';
import type { Pose } from '../../shared/pose';
import { themeColour } from '../styles/colours';
import { CameraRig } from './camera-rig';
import { CloudLayer } from './cloud-layer';
import type { SceneContent, SceneStyle } from './content';
import { FigureLayer } from './figure-layer';
import { FrameLayer } from './frame-layer';
import { FreeAxisLayer } from './free-axis-layer';
import { Gizmo } from './gizmo';
import { GridLayer } from './grid-layer';
import { layOutLabels, type ScreenLabel } from './labels';
import { discard, type Layer } from './layer';
import { PinLayer } from './pin-layer';
import { RobotLayer } from './robot-layer';
import { drawsInSoftware } from './software-gl';

/** While the picture changes, points are left out until a frame takes less than this. */
const FRAME_BUDGET_MS = 50;
const LEAST_SHARE = 0.1;
/** All points come back after this long without a change. */
const REST_MS = 250;

interface ViewerEvents {
  labels: (labels: ScreenLabel[]) => void;
  drag: (pose: Pose) => void;
}

/** The 3D view. It draws only when something has changed. */
export class Viewer {
  readonly rig: CameraRig;
  readonly gizmo: Gizmo;
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #overlay = new Scene();
  readonly #clouds = new CloudLayer();
  readonly #behind: Layer[] = [new GridLayer(), this.#clouds];
  /** Drawn over the points, which would otherwise bury them. */
  readonly #inFront: Layer[] = [
    new RobotLayer(),
    new FigureLayer(),
    new FreeAxisLayer(),
    new FrameLayer(),
    new PinLayer(),
  ];
  readonly #layers = [...this.#behind, ...this.#inFront];
  readonly #resizing = new ResizeObserver(() => this.#resize());
  readonly #events: ViewerEvents;
  #frameRequest = 0;
  #restTimer = 0;
  #lastDrawMs = -Infinity;
  #movingShare = 1;

  constructor(canvas: HTMLCanvasElement, events: ViewerEvents) {
    this.#events = events;
    // In software, smoothing takes the cores that the solver needs.
    this.#renderer = new WebGLRenderer({ canvas, antialias: !drawsInSoftware() });
    this.#renderer.autoClear = false;
    const sun = new DirectionalLight('white', 1.6);
    const sky = new HemisphereLight('white', '#555555', 1.6);
    sun.position.set(2, -1, 3);
    sky.position.set(0, 0, 1);
    this.#scene.add(...this.#behind.map(({ root }) => root));
    this.#overlay.add(sun, sky, this.#clouds.classed, ...this.#inFront.map(({ root }) => root));
    this.rig = new CameraRig(canvas);
    this.rig.controls.addEventListener('change', () => this.#requestDraw());
    this.gizmo = new Gizmo(this.#overlay, this.rig, canvas, { change: () => this.#requestDraw(), drag: events.drag });
    this.#resize();
    this.#resizing.observe(canvas);
  }

  show(content: SceneContent, style: SceneStyle): void {
    this.#renderer.setClearColor(themeColour('--scene'));
    for (const layer of this.#layers) layer.update(content, style);
    this.#requestDraw();
  }

  dispose(): void {
    this.#resizing.disconnect();
    this.gizmo.dispose();
    this.rig.controls.dispose();
    cancelAnimationFrame(this.#frameRequest);
    clearTimeout(this.#restTimer);
    discard([this.#clouds.classed, ...this.#layers.map(({ root }) => root)]);
    this.#renderer.dispose();
    this.#renderer.forceContextLoss();
  }

  #resize(): void {
    const { clientWidth, clientHeight } = this.#renderer.domElement;
    if (!clientWidth || !clientHeight) return;
    this.#renderer.setDrawingBufferSize(clientWidth, clientHeight, devicePixelRatio);
    this.rig.camera.aspect = clientWidth / clientHeight;
    this.#requestDraw();
  }

  #requestDraw(): void {
    this.#frameRequest ||= requestAnimationFrame((nowMs) => {
      const share = nowMs - this.#lastDrawMs < REST_MS ? this.#movingShare : 1;
      this.#frameRequest = 0;
      this.#lastDrawMs = nowMs;
      this.#draw(share);
      requestAnimationFrame((nextMs) => this.#adapt(share, nextMs - nowMs));
      clearTimeout(this.#restTimer);
      if (share < 1) this.#restTimer = window.setTimeout(() => this.#draw(1), REST_MS);
    });
  }

  #adapt(share: number, frameMs: number): void {
    const affordable = (share * FRAME_BUDGET_MS) / Math.max(frameMs, 1);
    this.#movingShare = Math.min(1, Math.max(LEAST_SHARE, (this.#movingShare + affordable) / 2));
  }

  #draw(share: number): void {
    const { clientWidth, clientHeight } = this.#renderer.domElement;
    this.#clouds.thin(share);
    this.rig.updateDepthRange();
    this.#renderer.clear();
    this.#renderer.render(this.#scene, this.rig.camera);
    this.#renderer.clearDepth();
    this.#renderer.render(this.#overlay, this.rig.camera);
    const labels = this.#layers.flatMap((layer) => layer.labels?.() ?? []);
    this.#events.labels(layOutLabels(labels, this.rig.camera, clientWidth, clientHeight));
  }
}
