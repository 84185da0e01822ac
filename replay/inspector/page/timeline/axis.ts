/** The steps that the timeline shows. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export function shareOf({ from, to }: Span, step: number): number {
  return (step - from) / (to - from);
}

export function stepAt({ from, to }: Span, share: number): number {
  return from + share * (to - from);
}

/** The span of that length from `from`, moved and cut to lie within a mission of `steps`. */
export function spanWithin(steps: number, from: number, length: number): Span {
  const whole = Math.max(steps, 1);
  const kept = Math.min(Math.max(length, 8), whole);
  const first = Math.max(0, Math.min(from, whole - kept));
  return { from: first, to: first + kept };
}

/** The least of 1, 2, 5, 10, 20… that is at least `least`. */
export function roundInterval(least: number): number {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
