/** Seeded random numbers (Mulberry32): the same seed gives the same sequence everywhere. */
export class Random {
  #state: number;

  /** Several seeds name one stream, such as a run, a sensor and a scan. */
  constructor(...seeds: number[]) {
    this.#state = 0x2545f491;
    for (const seed of seeds) this.#state = this.bits() ^ Math.imul(seed, 0x9e3779b1);
    this.#state = this.bits();
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    let value = (this.#state = (this.#state + 0x6d2b79f5) | 0);
    value = Math.imul(value ^ (value >>> 15), value | 1);
    value ^= value + Math.imul(value ^ (value >>> 7), value | 61);
    return value ^ (value >>> 14);
  }

  uniform(low = 0, high = 1): number {
    return low + ((high - low) * (this.bits() >>> 0)) / 2 ** 32;
  }

  /** From 0 to `count - 1`. */
  index(count: number): number {
    return Math.floor(this.uniform(0, count));
  }

  gaussian(sigma = 1): number {
    return sigma * Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  gaussianVector(sigma = 1): [number, number, number] {
    return [this.gaussian(sigma), this.gaussian(sigma), this.gaussian(sigma)];
  }
}
