// Usage: npm run test:faults -- [COUNT] [FIRST_SEED]
import { unseenCells } from "./checks.ts";
import { simulate } from "./simulation.ts";

const [count = 10_000, firstSeed = 1] = process.argv.slice(2).map(Number);
if (![count, firstSeed + 1].every((number) => Number.isInteger(number) && number > 0)) {
  console.error("usage: npm run test:faults -- [COUNT] [FIRST_SEED]");
  process.exit(2);
}

const tally: Record<string, number> = { failed: 0 };
const add = (name: string, amount: number) => {
  tally[name] = (tally[name] ?? 0) + amount;
};
for (let done = 1; done <= count; done++) {
  const seed = firstSeed + done - 1;
  const { site, struck, failures } = await simulate(seed);
  if (count === 1) console.log([...site.log.batches.flatMap(({ lines }) => lines), struck.join(", ")].join("\n"));
  if (failures.length > 0) {
    console.error(
      `${failures[0]}\n  ${site.scenario.planner.name}; see its log with: npm run test:faults -- 1 ${seed}`,
    );
    process.exitCode = 1;
  }
  add(failures.length > 0 ? "failed" : site.state.status, 1);
  add("with a free cell taken for a wall", Number(failures.length === 0 && unseenCells(site).length > 0));
  add("moves", site.moves.length);
  add("troubles", struck.length);
  add("robots lost", site.log.events("robot-lost").length);
  add("takeovers", site.log.events("coordinator-started").length);
  if (done % 1000 !== 0 && done !== count) continue;
  const { user, system } = process.cpuUsage();
  const figures = Object.entries(tally).map(([name, amount]) => `${amount} ${name}`);
  console.log(`${done} of ${count} seeds: ${figures.join(", ")} (${Math.round((user + system) / 1e6)} s of CPU)`);
}
