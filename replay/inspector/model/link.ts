import type { Position } from "./horizon.ts";

export const stages = ["map", "split", "machines"] as const;
export const panels = ["details", "messages", "events", "findings", "time", "compare"] as const;
export const sides = ["a", "b"] as const;
export const layers = ["coverage", "visits", "robots", "local"] as const;

/** What the URL holds, so that a link shows the same moment. */
export interface Link {
  /** Absent while the page follows a live mission. */
  readonly position?: Position;
  /** Of two missions side by side, the one that the panels and `position` are about. */
  readonly side?: (typeof sides)[number];
  readonly robot?: number;
  /** The number of the selected event. */
  readonly event?: number;
  /** The chosen entry of the horizon's sequence. */
  readonly beat?: number;
  readonly stage?: (typeof stages)[number];
  readonly panel?: (typeof panels)[number];
  readonly layer?: (typeof layers)[number];
}

/** Anything that it cannot read is left out. */
export function parseLink(hash: string): Link {
  const fields = new URLSearchParams(hash.replace(/^#/, ""));
  const count = (name: string): number | undefined =>
    /^\d{1,9}$/.test(fields.get(name) ?? "") ? Number(fields.get(name)) : undefined;
  const horizon = count("horizon");
  return {
    position: horizon === undefined ? undefined : { horizon: Math.max(1, horizon), offset: count("step") ?? 0 },
    side: sides.find((name) => name === fields.get("side")),
    robot: count("robot"),
    event: count("event"),
    beat: count("beat"),
    stage: stages.find((name) => name === fields.get("view")),
    panel: panels.find((name) => name === fields.get("panel")),
    layer: layers.find((name) => name === fields.get("layer")),
  };
}

export function formatLink({ position, side, robot, event, beat, stage, panel, layer }: Link): string {
  const step = Math.floor(position?.offset ?? 0) || undefined;
  const fields = { horizon: position?.horizon, step, side, robot, event, beat, view: stage, panel, layer };
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `#${given.map(([name, value]) => `${name}=${value}`).join("&")}`;
}
