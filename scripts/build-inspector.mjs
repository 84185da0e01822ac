import { mkdir, writeFile } from "node:fs/promises";

/** Bundles the inspector's page into dist/. It uses what `tsc` has emitted there, so it runs after that. */
export async function buildInspector() {
  const built = new URL("../dist/replay/inspector/", import.meta.url);
  const { assetTypes } = await import(new URL("assets.js", built));
  const { makeAsset } = await import(new URL("bundle.js", built));
  const sources = new URL("../replay/inspector/page/", import.meta.url);
  await mkdir(new URL("assets/", built), { recursive: true });
  for (const name of Object.keys(assetTypes)) {
    await writeFile(new URL(`assets/${name}`, built), await makeAsset(name, sources));
  }
}
