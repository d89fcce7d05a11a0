// AssemblyScript, compiled to WebAssembly SIMD. Kernels allocate nothing: callers pass addresses in one shared memory.
// A point is four float32 (x, y, z and a spare), and arrays of points are padded to a multiple of four.
export { setScratch } from './lanes';
export { cropRecords, transformPoints } from './records';
export { settleShadows, fitCones, markCells, labelByShapes, labelByBox, nearestShapes, firstHits } from './body';
export { fuseScan, compareScan, collectCells } from './fusion';
export { downsample } from './voxels';
export { buildTree } from './tree';
export { estimateNormals } from './normals';
export { matchPoints } from './nearest';
export { linearizeGicp } from './gicp';
export { cholesky, subtractRankThree } from './dense';
export { sumPatch } from './patch';
