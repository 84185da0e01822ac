import { createRequire } from "node:module";

export function packageVersion(): string {
  // By the package's own name, since the sources and the build lie at different depths.
  return createRequire(import.meta.url)("covey/package.json").version;
}
