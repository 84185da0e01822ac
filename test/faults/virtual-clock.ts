interface Timer {
  readonly atMs: number;
  callback: (() => void) | undefined;
}

/** Time that passes only from one timer to the next. Timers of one instant fire in the order they were set. */
export class VirtualClock {
  nowMs = 0;
  /** The next to fire is the last. */
  readonly #timers: Timer[] = [];

  after(delayMs: number, callback: () => void) {
    const timer: Timer = { atMs: this.nowMs + delayMs, callback };
    let at = this.#timers.length;
    while (at > 0 && this.#timers[at - 1].atMs <= timer.atMs) at--;
    this.#timers.splice(at, 0, timer);
    return timer;
  }

  /** Returns whether `isDone` came true within the time. */
  async runUntil(isDone: () => boolean, limitMs: number) {
    const endMs = this.nowMs + limitMs;
    while (!isDone()) {
      const timer = this.#timers.at(-1);
      if (!timer || timer.atMs > endMs) {
        this.nowMs = endMs;
        return false;
      }
      this.#timers.pop();
      this.nowMs = timer.atMs;
      timer.callback?.();
      // The actors hear of drivers and the log through promises, which must settle before time moves on.
      for (let turn = 0; turn < 4; turn++) await undefined;
    }
    return true;
  }
}

/** One process. Nothing reaches it once it is dead, and all that is due while it is frozen comes when it wakes. */
export class Host {
  readonly name: string;
  isAlive = true;
  /** It dies after this many more messages and writes, which can be in the middle of a transition. */
  outputsLeft = Number.POSITIVE_INFINITY;
  #backlog: (() => void)[] | undefined;
  readonly #clock: VirtualClock;

  constructor(name: string, clock: VirtualClock) {
    this.name = name;
    this.#clock = clock;
  }

  get isRunning() {
    return this.isAlive && !this.#backlog;
  }

  run(work: () => void) {
    if (this.#backlog) this.#backlog.push(work);
    else if (this.isAlive) work();
  }

  /** Whether the process lives to make one more output. */
  mayOutput() {
    const wasAlive = this.isAlive;
    if (--this.outputsLeft <= 0) this.isAlive = false;
    return wasAlive;
  }

  freeze(forMs: number) {
    if (this.#backlog) return;
    const backlog: (() => void)[] = [];
    this.#backlog = backlog;
    this.#clock.after(forMs, () => {
      this.#backlog = undefined;
      for (const work of backlog) this.setTimeout(work, 0);
    });
  }

  setTimeout(callback: () => void, delayMs: number) {
    const timer: Timer = this.#clock.after(delayMs, () => this.run(() => timer.callback && callback()));
    return timer;
  }

  clearTimeout(timer: unknown) {
    (timer as Timer).callback = undefined;
  }
}
