import { PNG } from "pngjs";
import { expect, test } from "vitest";
import { coveragePicture } from "../../replay/export/coverage-picture.ts";
import { cellColours, colours, robotColour, tint } from "../../replay/export/palette.ts";
import { pngOf } from "../../replay/export/png.ts";
import { svgOf } from "../../replay/export/svg.ts";
import { eventfulLog, turningLog } from "./support.ts";

test("the PNG shows each kind of cell, the track, its start and its end", async () => {
  const { width, height, data } = PNG.sync.read(Buffer.from(pngOf(await coveragePicture(turningLog()))));
  const scale = width / 4;
  const at = (x: number, y: number) =>
    `#${data.subarray(4 * (Math.floor(y * scale) * width + Math.floor(x * scale))).toString("hex", 0, 3)}`;
  const { obstacle, goal, keptOut, unexplored } = cellColours;
  expect(height).toBe(3 * scale);
  expect([at(2.5, 2.5), at(1.5, 1.5), at(3.5, 0.5), at(0.5, 0.5)]).toEqual([obstacle, goal, keptOut, unexplored]);
  expect([at(0.05, 2.05), at(0.5, 2.5), at(1, 2.5), at(1.5, 2.3)]).toEqual([
    tint(robotColour(0), 0.2),
    colours.paper,
    robotColour(0),
    robotColour(0),
  ]);
});

test("no line is drawn for the time in which a robot was lost", async () => {
  const { lines } = await coveragePicture(eventfulLog());
  expect(lines.slice(0, 2)).toEqual([
    { colour: robotColour(0), eastward: [[0, 0, 1]], southward: [] },
    { colour: robotColour(1), eastward: [[0, 2, 1]], southward: [[1, 1, 1]] },
  ]);
});

test("the SVG has the cells, the track and a caption in which a name stays text", async () => {
  const svg = [...svgOf(await coveragePicture(turningLog({ map: "<b>&\u0007.map" })))].join("");
  expect(svg).toContain(
    ">&#60;b&#62;&#38;\uFFFD.map: 1 turtlebot covered 2 cells in 2 steps (scripted, aborted)</text>",
  );
  expect(svg).toContain(`<path fill="${cellColours.goal}" shape-rendering="crispEdges" d="M1 1h1v1h-1z"/>`);
  expect(svg).toContain('d="M0.5 2.5h1"');
  expect(svg).toContain(">not covered</text>");
});
