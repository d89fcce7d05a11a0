const LEAF_TRIANGLES = 4;
const NODE_WORDS = 8;
const LEAF_WORDS = 9 * LEAF_TRIANGLES;
/** Keeps a flat node from having no thickness. */
const SLACK_M = 1e-5;

/** Reorders `order[start, end)` so that no key before `middle` is above any key from it on (Hoare's selection). */
function select(order: Int32Array, keyOf: (item: number) => number, start: number, end: number, middle: number): void {
  for (let low = start, high = end - 1; low < high;) {
    const pivot = keyOf(order[(low + high) >> 1]);
    let [i, j] = [low, high];
    while (i <= j) {
      while (keyOf(order[i]) < pivot) i++;
      while (keyOf(order[j]) > pivot) j--;
      if (i > j) break;
      const held = order[i];
      order[i++] = order[j];
      order[j--] = held;
    }
    if (middle <= j) high = j;
    else if (middle >= i) low = i;
    else return;
  }
}

/** A balanced tree of boxes over triangles, in the layout of kernels/mesh.ts. Addresses count from its start. */
export function buildMeshTree(triangles: Float32Array): Int32Array {
  const count = triangles.length / 9;
  const leaves = Math.ceil(count / LEAF_TRIANGLES);
  const floats = new Float32Array((2 * leaves - 1) * NODE_WORDS + leaves * LEAF_WORDS);
  const words = new Int32Array(floats.buffer);
  const order = Int32Array.from({ length: count }, (_, index) => index);
  const centre = (triangle: number, axis: number): number =>
    triangles[9 * triangle + axis] + triangles[9 * triangle + 3 + axis] + triangles[9 * triangle + 6 + axis];
  let free = NODE_WORDS;

  function fillLeaf(node: number, start: number, end: number): void {
    words[node + 3] = 4 * free;
    words[node + 7] = 1;
    floats.fill(Infinity, node, node + 3).fill(-Infinity, node + 4, node + 7);
    for (let lane = 0; lane < end - start; lane++) {
      const at = 9 * order[start + lane];
      for (let i = 0; i < 9; i++) {
        const value = triangles[at + i];
        floats[free + LEAF_TRIANGLES * i + lane] = i < 3 ? value : value - triangles[at + (i % 3)];
        floats[node + (i % 3)] = Math.min(floats[node + (i % 3)], value - SLACK_M);
        floats[node + 4 + (i % 3)] = Math.max(floats[node + 4 + (i % 3)], value + SLACK_M);
      }
    }
    // A spare lane is a triangle shrunk to a corner of the first, which no ray can meet.
    for (let axis = 0, at = free; axis < 3; axis++, at += LEAF_TRIANGLES)
      floats.fill(floats[at], at + end - start, at + LEAF_TRIANGLES);
    free += LEAF_WORDS;
  }

  function widestAxis(start: number, end: number): number {
    const spreads = [0, 1, 2].map((axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let i = start; i < end; i++) {
        const value = centre(order[i], axis);
        if (value < low) low = value;
        if (value > high) high = value;
      }
      return high - low;
    });
    return spreads.indexOf(Math.max(...spreads));
  }

  function fill(node: number, start: number, end: number): void {
    if (end - start <= LEAF_TRIANGLES) return fillLeaf(node, start, end);
    const axis = widestAxis(start, end);
    const middle = start + LEAF_TRIANGLES * Math.ceil((end - start) / (2 * LEAF_TRIANGLES));
    select(order, (triangle) => centre(triangle, axis), start, end, middle);
    const [first, second] = [free, free + NODE_WORDS];
    words[node + 3] = 4 * first;
    free += 2 * NODE_WORDS;
    fill(first, start, middle);
    fill(second, middle, end);
    for (let i = 0; i < 3; i++) {
      floats[node + i] = Math.min(floats[first + i], floats[second + i]);
      floats[node + 4 + i] = Math.max(floats[first + 4 + i], floats[second + 4 + i]);
    }
  }

  fill(0, 0, count);
  return words;
}
