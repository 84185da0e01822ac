import type { PlannerIdentity } from "../../src/planners/planner.ts";
import { formatNumber } from "../terminal/print.ts";

/** Indented lines, up to `limit` of them, and then how many of `total` are left out. */
export function listSome(lines: readonly string[], limit: number, total: number = lines.length): string[] {
  const more = total > limit ? [`and ${formatNumber(total - limit)} more`] : [];
  return [...lines.slice(0, limit), ...more].map((line) => `  ${line}`);
}

export function namePlanner({ name, revision }: Pick<PlannerIdentity, "name" | "revision">): string {
  return `${name} revision ${revision}`;
}

/** Aligned columns under a heading. Columns with nothing in them are left out. */
export function formatTable(heading: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const columns = heading.map((_, column) => column).filter((column) => rows.some((row) => row[column] !== ""));
  const widths = heading.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column].length)));
  return [heading, ...rows].map((row) => `  ${columns.map((at) => row[at].padEnd(widths[at])).join("  ")}`.trimEnd());
}
