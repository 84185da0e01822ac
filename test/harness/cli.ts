import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

export const compiledCli = process.env.COVEY_COMPILED_CLI as string;

/** A folder that is removed when the current test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "covey-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts the command line. The process is ended with the current test. */
export function startCovey(args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [compiledCli, ...args], {
    cwd: projectRoot,
    env: { ...process.env, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const finished = new Promise<typeof output & { status: number | null }>((resolve) => {
    child.on("close", (status) => resolve({ ...output, status }));
  });
  onTestFinished(async () => {
    child.kill("SIGCONT");
    child.kill("SIGTERM");
    const timer = setTimeout(() => child.kill("SIGKILL"), 5000);
    await finished;
    clearTimeout(timer);
  });
  /** Resolves with the match once the process has printed `pattern`. */
  async function printed(pattern: RegExp) {
    let ended = false;
    void finished.then(() => {
      ended = true;
    });
    for (;;) {
      const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
      if (match) return match;
      if (ended) throw new Error(`covey ${args[0]} ended without printing ${pattern}:\n${output.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }
  return { child, output, finished, printed };
}

export function covey(...args: string[]) {
  return startCovey(args).finished;
}
