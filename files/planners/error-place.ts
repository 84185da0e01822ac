import { realpathSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * Where a planner's exception arose, as `file:line`, outside Node and installed packages. If that is another file
 * than the planner's own, the line of the planner that led there follows.
 */
export function placeOfError(error: unknown, source: string): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const frames = [...stack.matchAll(/^\s+at (?:async )?(?:.*? \()?(.+):(\d+):\d+\)?$/gm)]
    .map(([, location, line]) => ({ path: pathOf(location), line }))
    .filter(({ path }) => isAbsolute(path));
  const own = frames.find(({ path }) => path === realPathOf(source));
  const top = frames.find((frame) => frame === own || !frame.path.includes("node_modules"));
  if (!top) return undefined;
  if (top === own) return `${source}:${own.line}`;
  return `${relative("", top.path)}:${top.line}, called from ${own ? `${source}:${own.line}` : source}`;
}

/** A loader may have added a query to the location. */
function pathOf(location: string): string {
  return location.startsWith("file:") ? fileURLToPath(location) : location.replace(/\?.*/, "");
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
