import { Command, CommanderError } from "commander";
import { packageVersion } from "../files/package-version.ts";
import { CoveyError, InputError, messageOf } from "../src/errors.ts";
import { note } from "./terminal/print.ts";

type CommandModule = { readonly register: (program: Command) => void };

const operatorCommands = "status pause resume abort retire gone admit release keep-out lift reopen".split(" ");
const operate = (): Promise<CommandModule> => import("./operate.ts");

// Only the command that was asked for is loaded, which keeps start-up short.
const commands: Readonly<Record<string, () => Promise<CommandModule>>> = {
  run: () => import("./run.ts"),
  map: () => import("./map.ts"),
  replay: () => import("./replay.ts"),
  verify: () => import("./verify.ts"),
  explain: () => import("./explain.ts"),
  export: () => import("./export.ts"),
  inspect: () => import("./inspect.ts"),
  machines: () => import("./machines.ts"),
  bench: () => import("./bench.ts"),
  server: () => import("./server.ts"),
  access: () => import("./access.ts"),
  coordinator: () => import("./coordinator.ts"),
  robot: () => import("./robot.ts"),
  missions: () => import("./missions.ts"),
  ...Object.fromEntries(operatorCommands.map((name) => [name, operate])),
  vehicles: () => import("./vehicles.ts"),
};

async function dispatch(args: readonly string[]): Promise<void> {
  const program = new Command("covey")
    .description("Cover an unknown grid with a fleet of robots, and replay how it went.")
    .version(packageVersion())
    .exitOverride();
  const [asked] = args;
  for (const load of Object.hasOwn(commands, asked) ? [commands[asked]] : new Set(Object.values(commands))) {
    (await load()).register(program);
  }
  await program.parseAsync(args, { from: "user" });
}

/** Resolves with the exit status if the command threw. One that ends by itself may have set `process.exitCode`. */
export async function runCommandLine(args: readonly string[]): Promise<number | undefined> {
  try {
    await dispatch(args);
    return undefined;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const hint = error instanceof CoveyError ? "" : " (set COVEY_DEBUG=1 for a stack trace)";
    if (process.env.COVEY_DEBUG) console.error(error);
    else note(`covey: ${messageOf(error)}${hint}`);
    return error instanceof InputError ? 2 : 1;
  }
}
