export interface Spread {
  readonly mean: number;
  /** The sample standard deviation; null for a single value, which has none. */
  readonly deviation: number | null;
}

export function sumOf(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

export function meanOf(values: readonly number[]): number {
  return sumOf(values) / values.length;
}

export function spreadOf(values: readonly number[]): Spread {
  const mean = meanOf(values);
  if (values.length < 2) return { mean, deviation: null };
  return { mean, deviation: Math.sqrt(sumOf(values.map((value) => (value - mean) ** 2)) / (values.length - 1)) };
}

export function geometricMeanOf(values: readonly number[]): number {
  return Math.exp(meanOf(values.map(Math.log)));
}

/** At most `count` values, each the mean of an equal share of the series. */
export function condense(series: readonly number[], count: number): number[] {
  if (series.length <= count) return [...series];
  const edge = (share: number): number => Math.floor((share * series.length) / count);
  return Array.from({ length: count }, (_, share) => meanOf(series.slice(edge(share), edge(share + 1))));
}

/** Groups in the order of their first members. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
