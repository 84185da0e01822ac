import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import type { ProgramCommand } from "./command.ts";

// Windows has no such groups, and itself ends a Node process's children with it.
const hasGroups = process.platform !== "win32";

/**
 * Starts a program in a process group of its own. So Ctrl-C is Covey's to handle, and whatever the program starts can
 * be ended with it.
 */
export function spawnGroup({ file, args }: ProgramCommand): ChildProcessWithoutNullStreams {
  const env = { PYTHONUNBUFFERED: "1", ...process.env };
  const child = spawn(file, args, { detached: hasGroups, env, windowsHide: true });
  if (hasGroups && child.pid !== undefined) endWithThisThread(child);
  return child;
}

export function signalGroup(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (hasGroups && child.pid !== undefined) process.kill(-child.pid, signal);
    else child.kill(signal);
  } catch {
    // The group has ended already.
  }
}

/**
 * No handler runs when Covey is killed, but its pipes close. A shell waits for that, gives the program a second to
 * end by itself, as it does on reading the end of its input, and then kills the group.
 */
function endWithThisThread(child: ChildProcess): void {
  const script = 'read _; for _ in 1 2 3 4 5; do kill -0 "-$1" || exit; sleep 0.2; done; kill -9 "-$1"';
  const watchdog = spawnShell(script, [String(child.pid)], true);
  child.once("exit", () => {
    signalGroup(child, "SIGKILL");
    watchdog.kill();
  });
}

/**
 * Calls back at each Ctrl-C. Node tells only the main thread of signals, and that one sleeps while it waits for an
 * answer, so a shell in Covey's own group listens instead.
 */
export function onInterrupt(callback: () => void): void {
  if (!hasGroups) return;
  spawnShell("read _", [], false).once("exit", (_status, signal) => {
    if (signal !== "SIGINT") return;
    onInterrupt(callback);
    callback();
  });
}

function spawnShell(script: string, args: readonly string[], detached: boolean): ChildProcess {
  const shell = spawn("/bin/sh", ["-c", script, "covey-watchdog", ...args], {
    detached,
    stdio: ["pipe", "ignore", "ignore"],
  });
  // On a system with no shell, the program still ends when its input does.
  return shell.on("error", () => {});
}
