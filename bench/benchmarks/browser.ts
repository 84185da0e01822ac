import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const offline = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function systemBrowser(): string | undefined {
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

/** The browser that COVEY_BROWSER names, or else the system's. */
export async function launchBrowser(): Promise<Browser> {
  const executablePath = process.env.COVEY_BROWSER || systemBrowser();
  const remedy =
    "Install Chromium (on Debian: apt-get install chromium), or set COVEY_BROWSER to the path of Chromium or Chrome.";
  if (!executablePath)
    throw new Error(`The inspector's tests and benchmark need a browser, and none is on PATH. ${remedy}`);
  // Some systems have only a stub by that name, which asks for a snap to be installed.
  return chromium.launch({ executablePath, args: offline }).catch((cause) => {
    throw new Error(`The browser ${executablePath} does not start. ${remedy}`, { cause });
  });
}
