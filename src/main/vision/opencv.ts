import { createRequire } from 'node:module';
import type { GreyImage } from '../../shared/image';
import type { Dictionary, Pixel } from '../../shared/target';

// The package's own types leave out the marker classes.
interface Owned {
  delete(): void;
}
interface Mat extends Owned {
  rows: number;
  data: Uint8Array;
  data32S: Int32Array;
  data32F: Float32Array;
}
interface MatVector extends Owned {
  get(index: number): Mat;
}
interface MarkerDictionary extends Owned {
  markerSize: number;
  generateImageMarker(id: number, sidePx: number, out: Mat, borderCells: number): void;
}
interface Detector extends Owned {
  detectMarkers(image: Mat, corners: MatVector, ids: Mat, rejected: MatVector): void;
}
interface OpenCv extends Record<Dictionary | 'CV_8UC1', number> {
  Mat: new (rows?: number, columns?: number, type?: number) => Mat;
  MatVector: new () => MatVector;
  aruco_DetectorParameters: new () => Owned;
  aruco_RefineParameters: new (distance: number, rate: number, allOrders: boolean) => Owned;
  aruco_ArucoDetector: new (dictionary: MarkerDictionary, parameters: Owned, refine: Owned) => Detector;
  getPredefinedDictionary(id: number): MarkerDictionary;
  then(ready: () => void): void;
}

let loading: Promise<{ cv: OpenCv }> | undefined;

/** Takes half a second, so it waits for the first marker. Wrapped, since the module has a `then` that never ends. */
function load(): Promise<{ cv: OpenCv }> {
  return (loading ??= new Promise((resolve) => {
    const handlers = new Set([...process.listeners('uncaughtException'), ...process.listeners('unhandledRejection')]);
    const cv = createRequire(import.meta.url)('@techstark/opencv-js') as OpenCv;
    // The module installs handlers that would end the process on any stray rejection.
    for (const added of process.listeners('uncaughtException'))
      if (!handlers.has(added)) process.off('uncaughtException', added);
    for (const added of process.listeners('unhandledRejection'))
      if (!handlers.has(added)) process.off('unhandledRejection', added);
    cv.then(() => resolve({ cv }));
  }));
}

/** Frees all that `use` passes through `own`. */
async function withOpenCv<T>(use: (cv: OpenCv, own: <Item extends Owned>(item: Item) => Item) => T): Promise<T> {
  const { cv } = await load();
  const owned: Owned[] = [];
  try {
    return use(cv, (item) => {
      owned.push(item);
      return item;
    });
  } finally {
    for (const item of owned) item.delete();
  }
}

/** A marker at one pixel a cell, with its black border. */
export function markerCells(name: Dictionary, id: number): Promise<GreyImage> {
  return withOpenCv((cv, own) => {
    const [dictionary, out] = [own(cv.getPredefinedDictionary(cv[name])), own(new cv.Mat())];
    const side = dictionary.markerSize + 2;
    dictionary.generateImageMarker(id, side, out, 1);
    return { width: side, height: side, data: out.data.slice() };
  });
}

export interface Marker {
  id: number;
  /** Clockwise from the marker's top left, to about a pixel. */
  corners: Pixel[];
  /** Cells a side, with the border. */
  cells: number;
}

export function findMarkers({ width, height, data }: GreyImage, name: Dictionary): Promise<Marker[]> {
  return withOpenCv((cv, own) => {
    const dictionary = own(cv.getPredefinedDictionary(cv[name]));
    // A marker's white margin may be as narrow as one cell, as on a ChArUco board.
    const parameters = Object.assign(own(new cv.aruco_DetectorParameters()), { minMarkerDistanceRate: 0.05 });
    const refine = own(new cv.aruco_RefineParameters(10, 3, true));
    const detector = own(new cv.aruco_ArucoDetector(dictionary, parameters, refine));
    const [image, ids, quads] = [
      own(new cv.Mat(height, width, cv.CV_8UC1)),
      own(new cv.Mat()),
      own(new cv.MatVector()),
    ];
    image.data.set(data);
    detector.detectMarkers(image, quads, ids, own(new cv.MatVector()));
    return Array.from({ length: ids.rows }, (_, n) => {
      const quad = own(quads.get(n)).data32F;
      const corners = [0, 2, 4, 6].map((at): Pixel => [quad[at], quad[at + 1]]);
      return { id: ids.data32S[n], corners, cells: dictionary.markerSize + 2 };
    });
  });
}
