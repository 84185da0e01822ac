import type { Placement } from "../model/fleet.ts";
import type { Activity } from "../model/legs.ts";
import type { Palette } from "./theme.ts";

export const activityNames: Readonly<Record<Activity, string>> = {
  covering: "New ground",
  revisiting: "Covered again",
  turning: "Turning",
  waiting: "Waiting",
  charging: "Charging",
  idle: "Idle",
  stopped: "Stopped",
  lost: "Lost",
  absent: "Absent",
};

export const activityColours: Readonly<Record<Activity, keyof Palette>> = {
  covering: "lane",
  revisiting: "revisiting",
  turning: "turning",
  waiting: "goal",
  charging: "good",
  idle: "line",
  stopped: "danger",
  lost: "ink",
  absent: "surface",
};

export function describeActivity({ activity, waitsFor }: Pick<Placement, "activity" | "waitsFor">): string {
  return waitsFor === undefined ? activity : `waiting for robot ${waitsFor}`;
}
