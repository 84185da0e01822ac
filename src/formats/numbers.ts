/** A decimal number, with a point or a comma; `undefined` for anything else. */
export function numberOf(field: string | undefined): number | undefined {
  const plain = field?.replace("−", "-").replace(",", ".") ?? "";
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN;
  // Adding 0 turns -0 into 0.
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** For messages: such as 1,200.50. */
export function formatNumber(value: number, decimals = 0): string {
  return value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}
