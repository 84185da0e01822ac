import type { Command } from "commander";
import { registerOperatorCommand } from "./operator/register.ts";

export function register(program: Command): void {
  registerOperatorCommand(program, "abort", "stop every robot at once and end the mission");
}
