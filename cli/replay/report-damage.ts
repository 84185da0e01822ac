import { LogDamage } from "../../src/log/log-parser.ts";
import { printResult } from "../terminal/print.ts";

/** Runs a command's work. With `--json`, damage to the log is printed, with `verdict`, before it is thrown on. */
export async function reportingDamage(
  json: boolean | undefined,
  work: () => Promise<void>,
  verdict: object = {},
): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (json && error instanceof LogDamage) {
      const damage = { line: error.line, message: error.message };
      printResult(true, { ...verdict, damage }, () => "");
    }
    throw error;
  }
}
