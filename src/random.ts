/** A well-spread 32-bit number from two integers, for ties that must break the same way on every machine. */
export function mix(first: number, second: number): number {
  let bits = (Math.imul(first ^ 0x9e3779b9, 0x85ebca6b) + second) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return (bits ^ (bits >>> 15)) >>> 0;
}

export interface Random {
  /** In [0, 1). */
  fraction(): number;
  /** An integer in [0, bound). */
  below(bound: number): number;
}

export function seededRandom(seed: number): Random {
  let draws = 0;
  const fraction = (): number => mix(seed, mix(draws++, seed)) / 2 ** 32;
  return { fraction, below: (bound) => Math.floor(fraction() * bound) };
}
