// npm run build && npx tsx bench/benchmarks/inspector.ts LOG [path/to/cli/main.js]
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { Page } from "playwright-core";
import { seededRandom } from "../../src/random.ts";
import { launchBrowser } from "./browser.ts";

const [log, cli = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url))] = process.argv.slice(2);
if (!log) throw new Error("usage: npx tsx bench/benchmarks/inspector.ts LOG [path/to/cli/main.js]");

const seeks = 60;
const playMs = 4000;
const views = { map: "view=map", "map, robot and machine": "view=split&robot=0", visits: "view=map&layer=visits" };

/** From the change of the link until the frame that shows that horizon has been painted. */
function timeSeek(page: Page, horizon: number, view: string): Promise<number> {
  return page.evaluate(
    async ([wanted, rest]) => {
      const beganMs = performance.now();
      location.hash = `horizon=${wanted}&${rest}`;
      do {
        await new Promise(requestAnimationFrame);
        if (performance.now() - beganMs > 10_000) throw new Error(`horizon ${wanted} was not shown`);
      } while (!document.querySelector("[role=slider]")?.ariaValueText?.startsWith(`horizon ${wanted},`));
      await new Promise((resolve) => setTimeout(resolve));
      return performance.now() - beganMs;
    },
    [horizon, view] as const,
  );
}

/** Frames a second, and the longest frame, for `playMs` or until playback ends. */
async function timePlayback(page: Page): Promise<[number, number]> {
  await page.getByRole("button", { name: "Play" }).click();
  const stamps = await page.evaluate(async (durationMs) => {
    const times = [await new Promise(requestAnimationFrame)];
    do times.push(await new Promise(requestAnimationFrame));
    while (times[times.length - 1] - times[0] < durationMs && document.querySelector(".icon.pause"));
    return times;
  }, playMs);
  const frames = stamps.slice(1).map((stamp, at) => stamp - stamps[at]);
  return [(1000 * frames.length) / (stamps[frames.length] - stamps[0]), Math.max(...frames)];
}

function spread(times: readonly number[]): string {
  const sorted = times.toSorted((first, second) => first - second);
  return `${sorted[sorted.length >> 1].toFixed(0)} ms median, ${Math.max(...times).toFixed(0)} ms worst`;
}

const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
page.setDefaultTimeout(600_000);
const devtools = await page.context().newCDPSession(page);
await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
/** The processor time of the page's main thread, which a busy machine disturbs less than the clock. */
async function workedMs(): Promise<number> {
  const { metrics } = await devtools.send("Performance.getMetrics");
  return 1000 * (metrics.find(({ name }) => name === "ThreadTime")?.value ?? Number.NaN);
}
const startedMs = performance.now();
const since = (label: string): void =>
  console.log(`${label}: ${((performance.now() - startedMs) / 1000).toFixed(2)} s after the command`);
const server = spawn(process.execPath, [cli, "inspect", log], { stdio: ["ignore", "pipe", "inherit"] });
try {
  const [url] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  since("URL printed");
  await page.goto(`${String(url).trim()}#${views.map}`);
  await page.locator(".map canvas[width]").waitFor();
  since("first picture");
  await page.locator("header .status:not(.loading)").waitFor();
  since("whole log loaded");
  const checked = page.locator(".badge .clock").first().waitFor({ state: "detached" });
  void checked.then(() => since("verified and re-planned"));
  const horizons = Number((await page.locator(".position").first().innerText()).split(" of ")[1].replaceAll(",", ""));
  const random = seededRandom(0);
  for (const [name, view] of Object.entries(views)) {
    console.log(
      `${name}: switching to it and to the last horizon, ${(await timeSeek(page, horizons, view)).toFixed(0)} ms`,
    );
    const [times, work]: number[][] = [[], []];
    for (let seek = 0; seek < seeks; seek++) {
      const beforeMs = await workedMs();
      times.push(await timeSeek(page, 1 + random.below(horizons), view));
      work.push((await workedMs()) - beforeMs);
    }
    console.log(`${name}: ${seeks} seeks, ${spread(times)}; processor time ${spread(work)}`);
    for (const speed of ["10", "60"]) {
      await timeSeek(page, Math.ceil(horizons / 4), view);
      await page.getByLabel("Speed").selectOption(speed);
      const [rate, longestMs] = await timePlayback(page);
      console.log(
        `${name}: at ${speed} steps/s, ${rate.toFixed(0)} frames/s, longest frame ${longestMs.toFixed(0)} ms`,
      );
    }
  }
  await checked;
} finally {
  server.kill();
  await browser.close();
}
