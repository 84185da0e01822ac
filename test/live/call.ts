import { AsyncLocalStorage } from "node:async_hooks";
import { runCommandLine } from "../../cli/program.ts";

const current = new AsyncLocalStorage<{ stdout: string; text: string }>();

for (const name of ["stdout", "stderr"] as const) {
  const write = process[name].write.bind(process[name]) as (...args: unknown[]) => boolean;
  process[name].write = (chunk: unknown, ...rest: unknown[]) => {
    const output = current.getStore();
    if (!output) return write(chunk, ...rest);
    output.text += chunk;
    if (name === "stdout") output.stdout += chunk;
    return true;
  };
}
for (const name of Object.keys(process.env)) if (name.startsWith("NATS_")) delete process.env[name];

/** Runs a command in this process, which saves a start. It suits those that fail by throwing and await no signal. */
export async function call(args: readonly string[]) {
  const output = { stdout: "", text: "" };
  const status = (await current.run(output, () => runCommandLine(args))) ?? 0;
  return { status, text: output.text, json: () => JSON.parse(output.stdout) };
}
