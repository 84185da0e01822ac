/** The sizes past which Covey refuses input, before it takes the memory. */
export const limits = {
  cellsPerSide: 4096,
  robots: 4096,
  imagePixels: 100_000_000,
  logLineBytes: 32 * 1024 * 1024,
  messageBytes: 1_000_000,
  /** Keeps a robot's view of one horizon below `messageBytes`. */
  stepsPerHorizon: 4096,
} as const;
