import { CoveyError } from "../../src/errors.ts";
import { cellOf, type GridSize, indexOf, type Pose } from "../../src/grid.ts";
import type { LogSource } from "../../src/log/batches.ts";
import { runsOf } from "../../src/maps/cell-runs.ts";
import { coveredCount } from "../../src/mission/knowledge/findings.ts";
import type { MissionState } from "../../src/mission/state.ts";
import { plural } from "../../src/plural.ts";
import { CellState } from "../../src/view.ts";
import { cellColours, robotColour, robotColours, tint } from "./palette.ts";
import { type Lines, type Marker, type Picture, pixelsPerCell } from "./picture.ts";
import { stepsOf } from "./trajectory.ts";

/** On smaller cells, lines would only blur the colours. */
const leastPixelsForLines = 8;

/** What the fleet has drawn so far. It grows with the grid, not with the mission. */
class Trails {
  readonly size: GridSize;
  // These three hold 0, or 1 plus the place in `robotColours` of the first robot to use the cell or the link.
  readonly visitors: Uint8Array;
  readonly eastLinks: Uint8Array;
  /** Column by column, so that a line to the south is a run. */
  readonly southLinks: Uint8Array;
  readonly starts = new Map<number, Pose>();
  poses: readonly (Pose | undefined)[] = [];

  constructor(size: GridSize) {
    this.size = size;
    [this.visitors, this.eastLinks, this.southLinks] = [0, 1, 2].map(() => new Uint8Array(size.width * size.height));
  }

  add(poses: readonly (Pose | undefined)[]): void {
    poses.forEach((pose, robot) => {
      if (!pose) return;
      const colour = 1 + (robot % robotColours.length);
      const before = this.poses[robot];
      this.visitors[indexOf(this.size, pose.x, pose.y)] ||= colour;
      if (!before && !this.starts.has(robot)) this.starts.set(robot, pose);
      if (!before || Math.abs(pose.x - before.x) + Math.abs(pose.y - before.y) !== 1) return;
      if (pose.y === before.y) this.eastLinks[indexOf(this.size, Math.min(pose.x, before.x), pose.y)] ||= colour;
      else this.southLinks[pose.x * this.size.height + Math.min(pose.y, before.y)] ||= colour;
    });
    this.poses = poses;
  }

  lines(): Lines[] {
    const columns = { width: this.size.height, height: this.size.width };
    return robotColours.map((colour, at) => ({
      colour,
      eastward: [...runsOf(this.size, this.eastLinks, at + 1)],
      southward: Array.from(runsOf(columns, this.southLinks, at + 1), ([y, x, length]) => [x, y, length]),
    }));
  }

  markers(): Marker[] {
    const marker = (pose: Pose, robot: number, isHollow: boolean): Marker => ({
      cell: cellOf(pose),
      colour: robotColour(robot),
      isHollow,
    });
    return [
      ...Array.from(this.starts, ([robot, pose]) => marker(pose, robot, true)),
      ...this.poses.flatMap((pose, robot) => (pose ? [marker(pose, robot, false)] : [])),
    ];
  }
}

const labels = {
  goal: "not covered",
  obstacle: "obstacle",
  unexplored: "never seen",
  keptOut: "off limits",
} as const;

/** The last view of a mission, each covered cell in the colour of the robot that came first, with the tracks. */
export async function coveragePicture(log: LogSource): Promise<Picture> {
  let trails: Trails | undefined;
  let last: MissionState | undefined;
  const keep = (state: MissionState): void => {
    last = state;
  };
  for await (const { poses, state } of stepsOf(log, keep)) {
    trails ??= new Trails(state.settings);
    trails.add(poses);
  }
  if (!trails || !last) throw new CoveyError("this log holds no mission");
  const { view, settings } = last;
  const { visitors } = trails;
  const hasLines = pixelsPerCell(settings) >= leastPixelsForLines;
  const stateColours = (Object.keys(CellState) as (keyof typeof CellState)[]).map((name) => cellColours[name]);
  const shown = (Object.keys(labels) as (keyof typeof labels)[]).filter((name) => view.counts[name] > 0);
  return {
    width: settings.width,
    height: settings.height,
    caption: captionOf(last),
    legend: [
      { colour: tint(robotColours[0], 0.4), label: "covered, by robot (○ start, ● end)" },
      ...shown.map((name) => ({ colour: cellColours[name], label: labels[name] })),
    ],
    palette: [...stateColours, ...robotColours.map((colour) => tint(colour, hasLines ? 0.2 : 0.45))],
    cells: view.cells().map((state, index) => (state === CellState.covered ? state + visitors[index] : state)),
    lines: hasLines ? trails.lines() : [],
    markers: trails.markers(),
  };
}

function captionOf(state: MissionState): string {
  const { settings, status, steps } = state;
  const work = `${plural(settings.robots, settings.model)} covered ${plural(coveredCount(state), "cell")} in ${plural(steps, "step")}`;
  return `${(settings.map ?? settings.mission).slice(0, 80)}: ${work} (${settings.planner.name.slice(0, 40)}, ${status})`;
}
