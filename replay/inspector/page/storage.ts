/** A browser may forbid storage; what was to be stored then lasts as long as the page. */
export function withStorage<Result>(use: () => Result): Result | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}
