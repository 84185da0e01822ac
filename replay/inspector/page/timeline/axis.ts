/** The time that the timeline shows. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export function shareOf({ from, to }: Span, time: number): number {
  return (time - from) / (to - from);
}

export function timeAt({ from, to }: Span, share: number): number {
  return from + share * (to - from);
}

/** The shortest span that the timeline zooms to. */
export const leastSpan = { steps: 8, seconds: 0.5 } as const;

/** The span of that length from `from`, moved and cut to lie within a mission of that duration. */
export function spanWithin(duration: number, from: number, length: number): Span {
  const whole = duration || 1;
  const kept = Math.min(length || 1, whole);
  const first = Math.max(0, Math.min(from, whole - kept));
  return { from: first, to: first + kept };
}

/** The least of …0.5, 1, 2, 5, 10, 20… that is at least `least`. */
export function roundInterval(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
