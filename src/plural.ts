const numbers = new Intl.NumberFormat("en-US");

/** Such as "1 cell" or "1,200 cells". */
export function plural(count: number, noun: string): string {
  return `${numbers.format(count)} ${noun}${count === 1 ? "" : "s"}`;
}
