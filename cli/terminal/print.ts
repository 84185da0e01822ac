/** Text from a file or a robot with its control characters replaced, so that it cannot steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

/** Progress and warnings go to stderr, which leaves stdout to the result. */
export function note(text: string): void {
  process.stderr.write(`${clearLine()}${printable(text)}\n`);
}

export function warn(text: string): void {
  note(`warning: ${text}`);
}

/** Prints a command's result: one JSON object with `--json`, and else the text. */
export function printResult(json: boolean | undefined, result: object, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(result) : printable(text())}\n`);
}

let progressShownAtMs: number | undefined;

/** Rewrites one line of a terminal, at most ten times a second. It prints nothing into a pipe or a file. */
export function showProgress(text: string | (() => string)): void {
  if (!process.stderr.isTTY || (progressShownAtMs !== undefined && performance.now() - progressShownAtMs < 100)) return;
  process.stderr.write(
    clearLine() + printable(typeof text === "string" ? text : text()).slice(0, (process.stderr.columns || 80) - 1),
  );
  progressShownAtMs = performance.now();
}

export function endProgress(): void {
  process.stderr.write(clearLine());
}

function clearLine(): string {
  if (progressShownAtMs === undefined) return "";
  progressShownAtMs = undefined;
  return "\r\u001b[K";
}

/** Labels and values in two aligned columns. */
export function formatRows(rows: readonly (readonly [label: string, value: string])[]): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, value]) => `  ${label.padEnd(width)}  ${value}`).join("\n");
}

export function formatNumber(value: number, decimals = 0): string {
  return value.toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}
