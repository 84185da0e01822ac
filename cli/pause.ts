import type { Command } from "commander";
import { registerOperatorCommand } from "./operator/register.ts";

export function register(program: Command): void {
  registerOperatorCommand(program, "pause", "stop every robot at its next cell");
}
