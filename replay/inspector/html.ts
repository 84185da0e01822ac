import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { batchesOf, type LogSource } from "../../src/log/batches.ts";
import { loadAsset } from "./assets.ts";
import { Broadcast } from "./broadcast.ts";
import { type CheckOptions, runChecks } from "./checks.ts";
import { embeddedId } from "./page-messages.ts";

/**
 * The inspector with a log inside, as the chunks of one HTML file that needs no server. The log is verified and
 * planned again now. It goes in gzipped and in base64, so none of its text can be read as markup.
 */
export async function inspectorHtml(
  log: LogSource,
  { name, ...checking }: Pick<CheckOptions, "map" | "planner"> & { readonly name?: string } = {},
): Promise<string[]> {
  const broadcast = new Broadcast();
  for await (const events of batchesOf(log)) {
    const [first] = events;
    if (first.type === "mission-started")
      broadcast.publish({ kind: "opened", name: name ?? first.mission, live: false });
    broadcast.publish({ kind: "batch", events });
  }
  broadcast.publish({ kind: "closed" });
  await runChecks(broadcast, { ...checking, isExported: true });
  const packed: Buffer[] = await Readable.from(broadcast.published).pipe(createGzip()).toArray();

  const names = ["page.js", "page.css", "icon.svg", "charts.json"] as const;
  const [script, style, icon, charts] = await Promise.all(names.map(loadAsset));
  const hashOf = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  return [
    `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="content-security-policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Covey inspector</title>
<link rel="icon" href="data:image/svg+xml;base64,${Buffer.from(icon).toString("base64")}">
<style>${style}</style>
</head>
<body>
<div id="inspector"></div>
<noscript>The inspector needs JavaScript.</noscript>
<script type="application/json" id="charts">${charts.replaceAll("<", "\\u003c")}</script>
<script type="text/plain" id="${embeddedId}">
`,
    ...packed.map((chunk) => `${chunk.toString("base64")}\n`),
    `</script>\n<script type="module">${script}</script>\n</body>\n</html>\n`,
  ];
}
