#!/usr/bin/env node
import { runCommandLine } from "./program.ts";

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});
// A closed terminal or pipe must not end a process that still has vehicles to stop or a log to finish.
process.stderr.on("error", () => {});

void runCommandLine(process.argv.slice(2)).then((status) => {
  process.exitCode = status ?? process.exitCode;
});
