import { cellOf, type GridSize, type Pose } from "../../src/grid.ts";
import type { Survey } from "../../src/maps/survey.ts";
import { colours, robotColour } from "./palette.ts";
import type { Picture } from "./picture.ts";

/** In the order of `Terrain`. */
const terrainLegend = [
  { colour: colours.ink, label: "obstacle" },
  { colour: colours.floor, label: "free" },
  { colour: colours.warning, label: "apart from the largest component" },
  { colour: colours.offLimits, label: "off limits" },
  { colour: "#cfe3f3", label: "transit" },
];

/** A map before any mission, with the robots' starts as rings. */
export function mapPicture(
  name: string,
  { width, height }: GridSize,
  survey: Survey,
  starts: readonly Pose[],
): Picture {
  return {
    width,
    height,
    caption: `${name}: ${width}×${height} cells, ${survey.free.toLocaleString("en-US")} free`,
    legend: terrainLegend.filter((_, terrain) => survey.terrain.includes(terrain)),
    palette: terrainLegend.map(({ colour }) => colour),
    cells: survey.terrain,
    lines: [],
    markers: starts.map((pose, robot) => ({ cell: cellOf(pose), colour: robotColour(robot), isHollow: true })),
  };
}
