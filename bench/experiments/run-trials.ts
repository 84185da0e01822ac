import { cpus } from "node:os";
import type { Trial } from "./experiment.ts";
import type { Journal } from "./journal.ts";
import type { BenchListener } from "./listener.ts";
import { MissionWorker } from "./mission-worker.ts";
import { referenceOf } from "./planners.ts";
import { Progress } from "./progress.ts";

interface Pending {
  readonly trial: Trial;
  readonly seed: number;
  readonly key: string;
}

/** Runs each mission that the journal lacks or has as failed. Returns how many an interruption left undone. */
export async function runTrials(
  trials: readonly Trial[],
  journal: Journal,
  jobs: number,
  { signal, ...listener }: BenchListener & { readonly signal?: AbortSignal },
): Promise<number> {
  // Seed by seed, so that every kind of mission is timed early and the estimate holds.
  const all = trials
    .flatMap((trial) => trial.runs.map((run) => ({ trial, ...run })))
    .sort((first, second) => first.seed - second.seed);
  const queue = all.filter(({ key }) => journal.results.get(key)?.status !== "complete");
  const workers = Array.from({ length: Math.min(jobs, queue.length) }, () => new MissionWorker());
  listener.onNote?.(
    `Missions: ${all.length} in all, ${all.length - queue.length} already done, ${queue.length} to run`,
  );

  const machine = `${cpus()[0]?.model.trim() || process.arch}, Node ${process.versions.node}`;
  const progress = new Progress(
    queue.map(({ trial }) => trial),
    workers.length,
  );
  let undone = queue.length;
  let stopped = signal?.aborted ?? false;
  const stop = async (): Promise<void> => {
    stopped = true;
    await Promise.all(workers.map((worker) => worker.stop()));
  };
  const runOne = async (worker: MissionWorker, { trial, seed, key }: Pending): Promise<void> => {
    const { setting, planner } = trial;
    progress.started(trial, seed);
    const outcome = await worker.run({ ...setting, map: setting.map.grid, seed, planner: referenceOf(planner) });
    if (stopped) return;
    journal.add({ key, planner, machine, ...outcome });
    undone--;
    progress.finished(trial, seed, outcome.figures?.wallSeconds ?? 0, outcome.status === "complete");
  };

  signal?.addEventListener("abort", stop, { once: true });
  const timer = setInterval(() => listener.onProgress?.(progress.now()), 1000);
  try {
    const shared = queue.values();
    await Promise.all(
      workers.map(async (worker) => {
        for (const pending of shared) if (!stopped) await runOne(worker, pending);
      }),
    );
    return undone;
  } finally {
    clearInterval(timer);
    signal?.removeEventListener("abort", stop);
    await stop();
  }
}
