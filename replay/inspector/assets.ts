import { readFile } from "node:fs/promises";

/** The files of the page, with their media types. Nothing else on disk is ever served. */
export const assetTypes = {
  "index.html": "text/html; charset=utf-8",
  "page.js": "text/javascript; charset=utf-8",
  "page.css": "text/css; charset=utf-8",
  "icon.svg": "image/svg+xml",
  "charts.json": "application/json",
} as const;
export type AssetName = keyof typeof assetTypes;

const loaded = new Map<AssetName, Promise<string>>();

/** An installed package holds the files ready-made; a checkout makes each from source when it is first asked for. */
export function loadAsset(name: AssetName): Promise<string> {
  const asset =
    loaded.get(name) ??
    (import.meta.url.endsWith(".ts")
      ? import("./bundle.ts").then(({ makeAsset }) => makeAsset(name, new URL("page/", import.meta.url)))
      : readFile(new URL(`assets/${name}`, import.meta.url), "utf8"));
  loaded.set(name, asset);
  return asset;
}
