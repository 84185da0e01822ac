export interface BenchProgress {
  /** Of the missions that this call has to run. */
  readonly done: number;
  readonly total: number;
  readonly failed: number;
  /** Absent until a mission has ended. */
  readonly secondsLeft?: number;
  /** All of that as one line. */
  readonly text: string;
}

/** The bench prints nothing itself. */
export interface BenchListener {
  onNote?(text: string): void;
  onWarning?(text: string): void;
  /** Called once a second while missions run. */
  onProgress?(progress: BenchProgress): void;
}
