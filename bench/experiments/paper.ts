import { allowedCells, type GridMap } from "../../src/maps/grid-map.ts";
import { countFree } from "../../src/maps/survey.ts";
import type { Model } from "../../src/motion.ts";
import type { Spread } from "./statistics.ts";

export const paperCredit =
  'Mitra and Saha, "Online On-Demand Multi-Robot Coverage Path Planning", ICRA 2024, arXiv:2303.00047';

export const paperFleets: readonly number[] = [128, 256, 512];

type PlannerEntry = readonly [steps: number, stepsDeviation: number, planningSeconds: number];

interface FleetEntry {
  readonly participants: readonly [mean: number, deviation: number];
  readonly onDemand: PlannerEntry;
  readonly baseline: PlannerEntry;
}

export interface PaperMap {
  readonly name: string;
  readonly model: Model;
  readonly size: readonly [width: number, height: number, freeCells: number];
  readonly fleets: Readonly<Record<number, FleetEntry | undefined>>;
}

/** The results that `paperCredit` publishes: means of ten random deployments, timed on an Intel i7-4770. */
export const paperMaps: readonly PaperMap[] = [
  {
    name: "w_woundedcoast",
    model: "quadcopter",
    size: [642, 578, 34020],
    fleets: {
      128: { participants: [80.4, 3.8], onDemand: [1042, 149.5, 362.2], baseline: [696.2, 55.5, 619.5] },
      256: { participants: [170.7, 5.7], onDemand: [804.2, 250.9, 521.7], baseline: [416.8, 95, 1091.3] },
      512: { participants: [361.5, 9.7], onDemand: [557.2, 138.9, 569.1], baseline: [231.8, 33, 1815.2] },
    },
  },
  {
    name: "Paris_1_256",
    model: "quadcopter",
    size: [256, 256, 47240],
    fleets: {
      128: { participants: [81.3, 2.6], onDemand: [962.6, 100.8, 270.4], baseline: [815.2, 77.4, 513.5] },
      256: { participants: [157.2, 3.7], onDemand: [656.2, 49.4, 537.2], baseline: [508, 22, 1461.9] },
      512: { participants: [335.6, 7], onDemand: [455.7, 50.1, 894], baseline: [301.1, 19.2, 3338.8] },
    },
  },
  {
    name: "Berlin_1_256",
    model: "quadcopter",
    size: [256, 256, 47540],
    fleets: {
      128: { participants: [83.2, 2.5], onDemand: [898.2, 63.9, 238.4], baseline: [752.7, 32.6, 489.3] },
      256: { participants: [167.4, 12.1], onDemand: [669.6, 48.9, 515.2], baseline: [564.6, 132.5, 1323.9] },
      512: { participants: [365.2, 34.5], onDemand: [524.9, 140, 856], baseline: [434.5, 209.9, 3196.5] },
    },
  },
  {
    name: "Boston_0_256",
    model: "quadcopter",
    size: [256, 256, 47768],
    fleets: {
      128: { participants: [79.6, 4.5], onDemand: [928, 100.6, 250.6], baseline: [773.6, 61.7, 509.5] },
      256: { participants: [157.8, 9.3], onDemand: [625.9, 46.9, 455.7], baseline: [460.3, 44.8, 1220.1] },
      512: { participants: [345.3, 7.7], onDemand: [428.7, 69.2, 628.7], baseline: [252.9, 23.5, 2454.7] },
    },
  },
  {
    name: "maze-128-128-2",
    model: "turtlebot",
    size: [128, 128, 10858],
    fleets: {
      128: { participants: [75.5, 7.4], onDemand: [791.5, 202.1, 49.5], baseline: [451.9, 71.7, 90.8] },
      256: { participants: [174.7, 7.5], onDemand: [417.6, 97.4, 68.1], baseline: [218.6, 35.6, 193.6] },
      512: { participants: [378.4, 6.8], onDemand: [224.3, 32.1, 124.1], baseline: [125.9, 24.8, 411.1] },
    },
  },
  {
    name: "den520d",
    model: "turtlebot",
    size: [256, 257, 28178],
    fleets: {
      128: { participants: [71.9, 3.2], onDemand: [773.1, 106.9, 147.6], baseline: [556.4, 71.4, 341.8] },
      256: { participants: [153.8, 3.7], onDemand: [506.4, 57.4, 253.9], baseline: [324.2, 56.5, 685.4] },
      512: { participants: [331.1, 6.6], onDemand: [398.6, 37.9, 316], baseline: [188.7, 9.2, 1292.4] },
    },
  },
  {
    name: "warehouse-20-40-10-2-2",
    model: "turtlebot",
    size: [340, 164, 38756],
    fleets: {
      128: { participants: [81.2, 2.6], onDemand: [707.6, 82.5, 211.3], baseline: [595.6, 43.1, 467.1] },
      256: { participants: [149.3, 8.1], onDemand: [502.5, 78.2, 336], baseline: [361.6, 25.2, 1009.5] },
      512: { participants: [335.5, 7.2], onDemand: [375.2, 29.5, 394.7], baseline: [208.9, 18, 1646.2] },
    },
  },
  {
    name: "brc202d",
    model: "turtlebot",
    size: [530, 481, 43151],
    fleets: {
      128: { participants: [65.1, 3.5], onDemand: [1444.9, 232, 395.2], baseline: [915.9, 116.4, 1019] },
      256: { participants: [142, 8.7], onDemand: [972.5, 147.1, 697.7], baseline: [512.5, 60.8, 1880.7] },
      512: { participants: [309.6, 9.5], onDemand: [780.9, 98.5, 705.6], baseline: [302.6, 21.6, 3026.8] },
    },
  },
];

export interface PublishedPlanner {
  readonly steps: Spread;
  readonly planningSeconds: number;
  readonly missionSeconds: number;
}

/** One row of the paper's table: OnDemCPP, and its baseline GAMRCPP. */
export interface Published {
  readonly participants: Spread;
  readonly onDemand: PublishedPlanner;
  readonly baseline: PublishedPlanner;
}

export function paperMapNamed(name: string): PaperMap | undefined {
  return paperMaps.find((map) => map.name.toLowerCase() === name.toLowerCase());
}

/** A file's name alone must not earn it the paper's figures. */
export function matchesPaper(map: GridMap, { size: [width, height, freeCells] }: PaperMap): boolean {
  const free = countFree(allowedCells(map));
  return map.width === width && map.height === height && free === freeCells;
}

export function publishedFor(map: PaperMap, robots: number): Published | undefined {
  const entry = map.fleets[robots];
  if (!entry) return undefined;
  const [mean, deviation] = entry.participants;
  return { participants: { mean, deviation }, onDemand: expand(entry.onDemand), baseline: expand(entry.baseline) };
}

/** What the paper reports for the algorithm that the named planner implements, if it has one. */
export function counterpartOf(planner: string, published: Published | undefined): PublishedPlanner | undefined {
  if (planner === "ondemand") return published?.onDemand;
  return planner === "replan-all" ? published?.baseline : undefined;
}

function expand([mean, deviation, planningSeconds]: PlannerEntry): PublishedPlanner {
  return {
    steps: { mean, deviation },
    planningSeconds,
    missionSeconds: Math.round(10 * (mean + planningSeconds)) / 10,
  };
}
