// Usage: npm run test:faults -- [COUNT] [FIRST_SEED]
import { falseWalls } from "./ending.ts";
import { simulate } from "./simulation.ts";

const [count = 10_000, firstSeed = 1] = process.argv.slice(2).map(Number);
if (![count, firstSeed + 1].every((number) => Number.isInteger(number) && number > 0)) {
  console.error("usage: npm run test:faults -- [COUNT] [FIRST_SEED]");
  process.exit(2);
}

const tally: Record<string, number> = { failed: 0 };
const add = (name: string, amount: number | boolean) => {
  tally[name] = (tally[name] ?? 0) + Number(amount);
};
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const { site, traits, struck, failures } = await simulate(seed);
  if (count === 1) console.log([...site.log.batches.flatMap(({ lines }) => lines), struck.join(", ")].join("\n"));
  if (failures.length > 0) {
    console.error(`seed ${seed}: ${failures[0]} [${traits.join(", ")}]`);
    process.exitCode = 1;
  }
  add(failures.length > 0 ? "failed" : site.state.status, 1);
  add("moves", site.moves.length);
  add("troubles", struck.length);
  add("robots lost", site.log.events("robot-lost").length);
  add("takeovers", site.log.events("coordinator-started").length);
  const walls = failures.length > 0 ? [] : falseWalls(site);
  const mode = `recheck ${site.scenario.recheck}`;
  add(mode, 1);
  add(`${mode}, false wall`, walls.length > 0);
  for (const reason of new Set(walls.map((wall) => wall.reason))) add(`${mode}, false wall: ${reason}`, 1);
  if ((seed - firstSeed + 1) % 200 !== 0 && seed !== firstSeed + count - 1) continue;
  const { user, system } = process.cpuUsage();
  const figures = Object.entries(tally).toSorted(([first], [second]) => first.localeCompare(second));
  const cpuSeconds = Math.round((user + system) / 1e6);
  console.log(JSON.stringify({ firstSeed, lastSeed: seed, cpuSeconds, ...Object.fromEntries(figures) }));
}
