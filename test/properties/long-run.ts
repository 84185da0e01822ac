// Usage: npm run test:properties -- [COUNT] [SEED] [SIDE] [PLANNER]
import { resolvePlanner } from "../../files/planners/load-planner.ts";
import { builtInPlanners } from "../../src/planners/built-in.ts";
import { findFailure } from "./properties.ts";

const [count = 100_000, firstSeed = 1, side = 5] = process.argv.slice(2, 5).map(Number);
if (![count, firstSeed + 1, side].every((number) => Number.isInteger(number) && number > 0)) {
  console.error("usage: npm run test:properties -- [COUNT] [SEED] [SIDE] [PLANNER]");
  process.exit(2);
}
const planners = process.argv[5] ? [await resolvePlanner(process.argv[5])] : builtInPlanners;

// Each thousand has a seed of its own, so that a failure is found again in seconds.
const perSeed = 1000;
for (let done = 0, seed = firstSeed; done < count; seed++) {
  const share = Math.min(perSeed, count - done);
  const failure = await findFailure({ planners, count: share, seed, side });
  if (failure) {
    const again = [share, seed, side, ...process.argv.slice(5)].join(" ");
    console.error(`${failure}\nRun it again with: npm run test:properties -- ${again}`);
    process.exit(1);
  }
  done += share;
  const { user, system } = process.cpuUsage();
  console.log(
    `${done} of ${count} missions hold every property (seed ${seed}, ${Math.round((user + system) / 1e6)} s of CPU)`,
  );
}
