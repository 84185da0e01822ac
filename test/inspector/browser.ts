import type { Browser, BrowserContext, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchBrowser } from "../../bench/benchmarks/browser.ts";
import { type InspectorOptions, startInspector } from "../../replay/inspector/server.ts";

let browser: Browser;
// Each server has an origin of its own, so the pages share no storage.
let context: BrowserContext;
/** A new tab costs more than most tests do, so each is used again. */
const freeTabs: Page[] = [];
const viewport = { width: 1024, height: 768 };
beforeAll(async () => {
  browser = await launchBrowser();
  context = await browser.newContext({ viewport, colorScheme: "light" });
});
afterAll(() => browser?.close());

export const patiently = { timeout: 60_000, interval: 50 };

/** Any error in the page, breach of its content security policy, or request to another server fails the test. */
export async function open(url: string, hash = "") {
  const page = freeTabs.pop() ?? (await context.newPage());
  await page.setViewportSize(viewport);
  const trouble: string[] = [];
  page.setDefaultTimeout(patiently.timeout);
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => {
    // A server that a test has stopped is no fault of the page.
    if (message.type() === "error" && !message.text().includes("net::ERR_")) trouble.push(message.text());
  });
  page.on("request", (request) => request.url().startsWith(url.replace(/#.*/, "")) || trouble.push(request.url()));
  onTestFinished(async () => {
    await page.goto("about:blank");
    freeTabs.push(page.removeAllListeners());
    expect(trouble).toEqual([]);
  });
  await page.goto(url + hash);
  return page;
}

export async function serve(options: Omit<InspectorOptions, "name"> & { name?: string }, hash = "") {
  const inspector = await startInspector({ name: "test", ...options });
  onTestFinished(inspector.close);
  return { inspector, page: await open(inspector.url, hash) };
}

export const textOf = (page: Page, selector: string) =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join(" "), patiently);

/** Where a cell's centre is on the fitted map, and whether the map shows the named colour beside that centre. */
export async function cellOnMap(
  page: Page,
  size: { width: number; height: number },
  x: number,
  y: number,
  colour: string,
  aside = 0.35,
) {
  return page.locator(".map canvas").evaluate(
    (canvas: HTMLCanvasElement, [width, height, column, row, name, off]) => {
      const scale = Math.min((canvas.width - 24) / width, (canvas.height - 12) / height, 64);
      const at = {
        x: canvas.width / 2 + (column + 0.5 - width / 2) * scale,
        y: canvas.height / 2 + (row + 0.5 - height / 2) * scale,
      };
      const pixel = canvas.getContext("2d")?.getImageData(at.x + scale * off, at.y + scale * off, 1, 1).data ?? [];
      const shown = `#${[...pixel]
        .slice(0, 3)
        .map((byte) => byte.toString(16).padStart(2, "0"))
        .join("")}`;
      return { at, matches: shown === getComputedStyle(canvas).getPropertyValue(`--${name}`) };
    },
    [size.width, size.height, x, y, colour, aside] as const,
  );
}

export async function fitsIn(page: Page, inner: string, outer: string) {
  const [small, large] = await Promise.all([inner, outer].map((selector) => page.locator(selector).boundingBox()));
  if (!small || !large) return false;
  const isWithin = (start: "x" | "y", size: "width" | "height") =>
    small[start] >= large[start] && small[start] + small[size] <= large[start] + large[size];
  return isWithin("x", "width") && isWithin("y", "height");
}
