/** Nelder and Mead's search for a minimum, for a few unknowns and a cost with corners. */
export function minimise(
  cost: (x: readonly number[]) => number,
  start: readonly number[],
  step: number,
  rounds: number,
): { x: number[]; cost: number } {
  const at = (x: number[]): { x: number[]; cost: number } => ({ x, cost: cost(x) });
  let simplex = [
    at([...start]),
    ...start.map((_, axis) => at(start.map((value, i) => (i === axis ? value + step : value)))),
  ];
  const last = start.length;
  for (let round = 0; round < rounds; round++) {
    simplex.sort((a, b) => a.cost - b.cost);
    const [best, worst] = [simplex[0], simplex[last]];
    if (worst.cost - best.cost < 1e-7 * best.cost) break;
    const centre = start.map((_, i) => (simplex.reduce((total, { x }) => total + x[i], 0) - worst.x[i]) / last);
    const beyond = (factor: number): typeof best => at(centre.map((value, i) => value + factor * (value - worst.x[i])));
    const mirrored = beyond(1);
    const middling = mirrored.cost >= best.cost && mirrored.cost < simplex[last - 1].cost;
    const other = middling ? mirrored : beyond(mirrored.cost < best.cost ? 2 : mirrored.cost < worst.cost ? 0.5 : -0.5);
    const better = other.cost < mirrored.cost ? other : mirrored;
    if (better.cost < worst.cost) simplex[last] = better;
    else simplex = simplex.map(({ x }) => at(x.map((value, i) => (value + best.x[i]) / 2)));
  }
  return simplex.reduce((best, each) => (each.cost < best.cost ? each : best));
}
