import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot } from "../harness/cli.ts";

const read = (path: string) => readFileSync(join(projectRoot, path), "utf8");
const generated = join("docs", "api.md");

const anchorsOf = (path: string) =>
  [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

function brokenLinks(path: string, text: string) {
  return [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
    const target = file ? join(dirname(path), file) : path;
    if (!existsSync(join(projectRoot, target))) return target === generated ? [] : [link];
    return anchor && !anchorsOf(target).includes(anchor) ? [link] : [];
  });
}

const pages = readdirSync(join(projectRoot, "docs"))
  .map((name) => join("docs", name))
  .filter((path) => path.endsWith(".md") && path !== generated);

test.each(["README.md", "maps/README.md", ...pages])("every link of %s leads to a file and a heading", (path) => {
  expect(brokenLinks(path, read(path))).toEqual([]);
});

test("a link to a missing file or heading is found", () => {
  const text = "[a](docs/maps.md#starts) [b](docs/nothing.md) [c](docs/maps.md#nothing)";
  expect(brokenLinks("README.md", text)).toEqual(["](docs/nothing.md)", "](docs/maps.md#nothing)"]);
});
