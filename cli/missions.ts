import type { Command } from "commander";
import { deleteMission, listMissions, type StoredMission } from "../actors/nats/missions.ts";
import { addServerOptions, type NatsOptions, natsAccessOf, parseMissionId } from "./options/nats.ts";
import { formatNumber, printResult, warn } from "./terminal/print.ts";

interface Options extends NatsOptions {
  readonly nats: string;
  readonly delete?: string;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("missions")
    .description("list the missions on a server, or delete one")
    .option("--delete <id>", "delete this mission's log for good; covey export saves a copy", parseMissionId)
    .option("--json", "print the result as JSON");
  addServerOptions(command).action(showMissions);
}

async function showMissions(options: Options): Promise<void> {
  const access = await natsAccessOf(options.nats, options);
  if (options.delete !== undefined) {
    const deleted = await deleteMission(access, options.delete);
    const text = `Deleted mission ${deleted.mission} (${deleted.status}, ${formatBytes(deleted.bytes)}).`;
    return printResult(options.json, { deleted }, () => text);
  }
  const missions = await listMissions(access);
  for (const { problem } of missions) if (problem) warn(problem);
  printResult(options.json, { missions }, () =>
    missions.length > 0 ? formatTable(missions) : "This server holds no mission.",
  );
}

function formatTable(missions: readonly StoredMission[]): string {
  const rows = [
    ["mission", "status", "size", "last written (UTC)"],
    ...missions.map(({ mission, status, coordinator = "running", bytes, updated }) => [
      mission,
      coordinator === "running" ? status : `${status}, no coordinator`,
      formatBytes(bytes),
      updated.slice(0, 19).replace("T", " "),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) =>
      row
        .map((text, column) => text.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

function formatBytes(bytes: number): string {
  return bytes < 1e6 ? `${formatNumber(bytes / 1e3, 1)} kB` : `${formatNumber(bytes / 1e6, 1)} MB`;
}
