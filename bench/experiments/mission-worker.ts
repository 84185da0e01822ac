import { Worker } from "node:worker_threads";
import { messageOf } from "../../src/errors.ts";
import type { GridMap } from "../../src/maps/grid-map.ts";
import type { Setting } from "./experiment.ts";
import type { Outcome } from "./result.ts";

export interface Job extends Omit<Setting, "map" | "published"> {
  readonly map: GridMap;
  readonly seed: number;
  /** A built-in name, or the path of a module. */
  readonly planner: string;
}

/** Runs missions one at a time on a thread, which cannot outlive a killed bench as a process could. */
export class MissionWorker {
  #thread: Worker | undefined;
  #settle: ((outcome: Outcome) => void) | undefined;

  /** A thread that dies fails its own mission alone: the next gets a new one. */
  run(job: Job): Promise<Outcome> {
    return new Promise((resolve) => {
      this.#settle = resolve;
      this.#thread ??= this.#start();
      this.#thread.postMessage(job);
    });
  }

  async stop(): Promise<void> {
    await this.#thread?.terminate();
  }

  #start(): Worker {
    const thread = startThread();
    let problem: string | undefined;
    // What a planner prints must not spoil the JSON on stdout.
    thread.stdout.on("data", (text: Buffer) => process.stderr.write(text));
    thread.on("message", (outcome: Outcome) => this.#settle?.(outcome));
    thread.on("error", (error) => {
      problem = messageOf(error);
    });
    thread.on("exit", (status) => {
      this.#thread = undefined;
      this.#settle?.({
        status: "error",
        problem: problem ?? `the worker exited with status ${status}`,
        activeRobots: [],
      });
    });
    return thread;
  }
}

function startThread(): Worker {
  if (!import.meta.url.endsWith(".ts")) return new Worker(new URL("./worker.js", import.meta.url), { stdout: true });
  // From source: a thread does not inherit tsx's loader, so it registers its own.
  const loader = JSON.stringify(import.meta.resolve("tsx/esm/api"));
  const entry = JSON.stringify(new URL("./worker.ts", import.meta.url));
  const script = `import(${loader}).then(({ register }) => { register(); return import(${entry}); });`;
  return new Worker(script, { eval: true, stdout: true });
}
