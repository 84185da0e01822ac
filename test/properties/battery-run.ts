// Usage: npm run test:batteries -- [COUNT] [SEED] [SIDE]
import { tallyBatteryMissions } from "./battery-missions.ts";

const [count = 100_000, firstSeed = 1, side = 5] = process.argv.slice(2, 5).map(Number);
if (![count, firstSeed + 1, side].every((number) => Number.isInteger(number) && number > 0)) {
  console.error("usage: npm run test:batteries -- [COUNT] [SEED] [SIDE]");
  process.exit(2);
}

// Each thousand has a seed of its own, so that runs can share the work and a failure is found again.
const perSeed = 1000;
const total = { complete: 0, partial: 0, failed: 0 };
for (let done = 0, seed = firstSeed; done < count; seed++) {
  const share = Math.min(perSeed, count - done);
  const { complete, partial, failures } = tallyBatteryMissions(share, seed, side);
  for (const failure of failures) console.error(failure);
  done += share;
  total.complete += complete;
  total.partial += partial;
  total.failed += failures.length;
  const { user, system } = process.cpuUsage();
  console.log(
    `${done} of ${count} missions: ${total.complete} complete, ${total.partial} partial, ${total.failed} failed ` +
      `(seed ${seed}, ${Math.round((user + system) / 1e6)} s of CPU)`,
  );
}
process.exitCode = total.failed > 0 ? 1 : 0;
