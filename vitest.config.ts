import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Loading the modules anew for each file would take a third of the time.
    isolate: false,
    unstubEnvs: true,
    globalSetup: "test/harness/compile-cli.ts",
    // Many tests wait on processes, so two cores are best used by two workers.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    // Only a guard against hangs: no test asserts on speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
