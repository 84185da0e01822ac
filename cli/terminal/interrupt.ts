/**
 * A signal that fires on Ctrl-C, SIGTERM or a closed terminal, so that a command can stop in good order.
 * A second Ctrl-C exits at once.
 */
export function interruptSignal(names: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"]): AbortSignal {
  const controller = new AbortController();
  let firstAtMs = 0;
  for (const name of names) {
    process.on(name, () => {
      // npm and other wrappers pass on a Ctrl-C that the terminal has delivered already.
      if (controller.signal.aborted && performance.now() - firstAtMs > 500) process.exit(1);
      if (!controller.signal.aborted) firstAtMs = performance.now();
      controller.abort();
    });
  }
  return controller.signal;
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener("abort", () => resolve(), { once: true });
  });
}
