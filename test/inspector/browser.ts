import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const offline = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function systemBrowser() {
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
  const candidates = [
    ...(process.env.PATH ?? "").split(delimiter).flatMap((folder) => names.map((name) => join(folder, name))),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
    "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
  ];
  return candidates.find((path) => existsSync(path));
}

/** The Linux Chromium of @sparticuz/chromium, with the libraries and fonts that it ships. */
async function launchPackaged() {
  const { default: packaged } = await import("@sparticuz/chromium");
  const executablePath = await packaged.executablePath();
  // The package unpacks its libraries by itself only on AWS, but a bare Linux lacks them too.
  const root = new URL("../../node_modules/@sparticuz/chromium/", import.meta.url);
  const { inflate } = await import(new URL("build/esm/lambdafs.js", root).href);
  const libraries = join(await inflate(fileURLToPath(new URL("bin/al2023.tar.br", root))), "lib");
  const env = { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH: join(tmpdir(), "fonts") };
  // Its own flags are left out: they turn off the web security that the tests rely on.
  return chromium.launch({ executablePath, env, args: [...offline, "--font-render-hinting=none"] });
}

/** The browser that COVEY_BROWSER names, else the system's, else the packaged one. */
export async function launchBrowser() {
  const named = process.env.COVEY_BROWSER;
  if (named) return chromium.launch({ executablePath: named, args: offline });
  const executablePath = systemBrowser();
  // Some systems have only a stub by that name, which asks for a snap to be installed.
  if (executablePath) return chromium.launch({ executablePath, args: offline }).catch(launchPackaged);
  return launchPackaged();
}
