/** Dearer than any set of real pairs, so that the cheapest assignment has as many real pairs as can be. */
const impossible = 1e9;

/** The cheapest of the largest sets of pairs (row, column) in a dense matrix. Infinity forbids a pair. */
export function hungarian(costs: readonly (readonly number[])[]): [row: number, column: number][] {
  const columns = costs[0]?.length ?? 0;
  if (costs.length === 0 || columns === 0) return [];
  if (costs.length > columns) {
    const transposed = costs[0].map((_, column) => costs.map((row) => row[column]));
    return hungarian(transposed).map(([column, row]) => [row, column]);
  }
  const rowPrices = new Float64Array(costs.length);
  const columnPrices = new Float64Array(columns);
  const rowOf = new Int32Array(columns).fill(-1);
  for (let root = 0; root < costs.length; root++) {
    const slack = new Float64Array(columns).fill(Number.POSITIVE_INFINITY);
    const cameFrom = new Int32Array(columns);
    const inTree = new Uint8Array(columns);
    let last = -1;
    for (let row = root; row >= 0; row = rowOf[last]) {
      let tightest = -1;
      for (let column = 0; column < columns; column++) {
        if (inTree[column]) continue;
        const reduced = Math.min(costs[row][column], impossible) - rowPrices[row] - columnPrices[column];
        if (reduced < slack[column]) [slack[column], cameFrom[column]] = [reduced, last];
        if (tightest < 0 || slack[column] < slack[tightest]) tightest = column;
      }
      const shift = slack[tightest];
      rowPrices[root] += shift;
      for (let column = 0; column < columns; column++) {
        if (inTree[column]) {
          rowPrices[rowOf[column]] += shift;
          columnPrices[column] -= shift;
        } else slack[column] -= shift;
      }
      inTree[tightest] = 1;
      last = tightest;
    }
    for (; last >= 0; last = cameFrom[last]) rowOf[last] = cameFrom[last] < 0 ? root : rowOf[cameFrom[last]];
  }
  return Array.from(rowOf, (row, column): [number, number] => [row, column]).filter(
    ([row, column]) => row >= 0 && Number.isFinite(costs[row][column]),
  );
}
