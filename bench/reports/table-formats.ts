import { sumOf } from "../experiments/statistics.ts";
import type { Column, Table } from "./tables.ts";

const terminalColumns = 100;
const gap = "  ";

/** A name on one line, cut in the middle if need be: names in a series mostly differ at their ends. */
export function shorten(name: string, length: number): string {
  const letters = Array.from(name.replace(/\s/g, " "));
  if (letters.length <= length) return letters.join("");
  const tail = Math.floor((length - 1) / 2);
  return `${letters.slice(0, length - 1 - tail).join("")}…${letters.slice(-tail).join("")}`;
}

/** The table in 100 columns. Groups that do not fit go on in another table below. */
export function terminalTable(table: Table): string {
  const parts: Column[][] = [];
  for (const group of table.groups.map((columns) => columns.map((column) => padded(column, 28)))) {
    const last = parts.at(-1);
    if (last && widthOf([...last, ...group]) <= terminalColumns) last.push(...group);
    else parts.push([...table.labels.map((column) => padded(column, 40)), ...group]);
  }
  const texts = parts.map((columns, part) => {
    const lines = table.sections.flatMap((section, line) => [
      ...(section === table.sections[line - 1] ? [] : [` ${shorten(section, terminalColumns - 1)}`]),
      joinCells(columns.map(({ cells }) => cells[line])),
    ]);
    const headings = joinCells(columns.map(({ heading }) => heading));
    const rule = `${gap}${"─".repeat(widthOf(columns) - gap.length)}`;
    return [part === 0 ? table.title : `${table.title}, continued`, headings, rule, ...lines].join("\n");
  });
  return texts.join("\n\n");
}

/** Every cell as wide as the heading, with the means and the deviations each under one another. */
function padded(column: Column, longest: number): Column {
  const deviationOf = (cell: string): string => (column.align === "right" && / ± (.*)/.exec(cell)?.[1]) || "";
  const deviationWidth = Math.max(...column.cells.map((cell) => deviationOf(cell).length));
  const aligned = column.cells.map((cell) =>
    deviationOf(cell) ? cell + " ".repeat(deviationWidth - deviationOf(cell).length) : cell,
  );
  const texts = [column.heading, ...aligned].map((text) => shorten(text, longest));
  const width = Math.max(...texts.map(({ length }) => length));
  const [heading, ...cells] = texts.map((text) =>
    column.align === "left" ? text.padEnd(width) : text.padStart(width),
  );
  return { ...column, heading, cells };
}

function widthOf(columns: readonly Column[]): number {
  return sumOf(columns.map(({ heading }) => gap.length + heading.length));
}

function joinCells(cells: readonly string[]): string {
  return (gap + cells.join(gap)).trimEnd();
}

export function markdownTable(table: Table): string {
  const columns = [...table.labels, ...table.groups.flat()];
  const join = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const lines = table.sections.flatMap((section, line) => [
    ...(section === table.sections[line - 1]
      ? []
      : [join(columns.map((_, at) => (at ? "" : `**${markdownText(section)}**`)))]),
    join(columns.map(({ cells }) => markdownText(cells[line]))),
  ]);
  return [
    `### ${table.title}`,
    "",
    join(columns.map(({ heading }) => markdownText(heading))),
    join(columns.map(({ align }) => (align === "left" ? "---" : "---:"))),
    ...lines,
  ].join("\n");
}

/** An underscore between letters is no markup, and is common in maps' names. */
export function markdownText(text: string): string {
  return text.replace(/\p{Cc}/gu, " ").replace(/[\\`*[\]<>|&~$]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&");
}
