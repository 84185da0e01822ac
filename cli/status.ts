import type { Command } from "commander";
import { registerOperatorCommand } from "./operator/register.ts";

export function register(program: Command): void {
  registerOperatorCommand(program, "status", "show where a live mission stands");
}
