/** Numbers the occupied cells of a grid as they appear. Memory follows their count, not the grid's extent. */
export class CellTable {
  count = 0;
  /** x, y, z of each cell. */
  cells = new Int32Array(3 * 256);
  /** A cell's number plus one; at most half are taken. */
  #slots = new Int32Array(512);

  #slotOf(x: number, y: number, z: number): number {
    const { cells } = this;
    const slots = this.#slots;
    const mask = slots.length - 1;
    const mixed = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b) + Math.imul(z, 0xc2b2ae35);
    for (let slot = (mixed ^ (mixed >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (at < 0 || (cells[at] === x && cells[at + 1] === y && cells[at + 2] === z)) return slot;
    }
  }

  /** -1 for a cell that was never added. */
  find(x: number, y: number, z: number): number {
    return this.#slots[this.#slotOf(x, y, z)] - 1;
  }

  /** The cell's number, whether it is new or not. */
  add(x: number, y: number, z: number): number {
    if (3 * this.count === this.cells.length) this.#grow();
    const slot = this.#slotOf(x, y, z);
    if (this.#slots[slot] === 0) {
      const at = 3 * this.count;
      this.cells[at] = x;
      this.cells[at + 1] = y;
      this.cells[at + 2] = z;
      this.#slots[slot] = ++this.count;
    }
    return this.#slots[slot] - 1;
  }

  #grow(): void {
    const cells = new Int32Array(2 * this.cells.length);
    cells.set(this.cells);
    this.cells = cells;
    this.#slots = new Int32Array(2 * this.#slots.length);
    for (let i = 0; i < this.count; i++) {
      this.#slots[this.#slotOf(cells[3 * i], cells[3 * i + 1], cells[3 * i + 2])] = i + 1;
    }
  }
}
