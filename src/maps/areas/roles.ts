import { right } from "fp-ts/lib/Either.js";
import type { AreaFile, Shape } from "../../formats/areas/shape.ts";
import { type Parsed, type Reporting, refuse } from "../../formats/parsing.ts";
import type { Point } from "../../frame.ts";
import { areaOf, boundsOf, type Rings } from "./region.ts";

/** What the shapes of one file stand for. */
export interface Roles {
  /** The ground that the file names: a zone, a field, or transit ground. */
  readonly ground: readonly Shape[];
  readonly keepOuts: readonly Shape[];
  /** If there are any, robots stay inside them. */
  readonly fences: readonly Shape[];
}

/** For a zone, a field or transit ground. */
export function groundRoles({ file, shapes }: AreaFile, reporting: Reporting): Parsed<Roles> {
  const doubtful = shapes.find(({ doubt }) => doubt);
  if (doubtful) return refuse(file, doubtful.line, `${doubtful.label}: ${doubtful.doubt}`);
  const { keepOuts, fences, plain } = byMark(withGround(shapes, file, reporting), file, reporting);
  const outlines = plain.map(asOutline);
  const ground = outlines.filter(hasArea);
  if (ground.length + fences.length === 0) {
    const [first] = [...plain, ...keepOuts];
    const cause = plain.length > 0 ? "has no area; close it, or give it a width" : "is marked as an exclusion";
    return refuse(file, first.line, `nothing here outlines any ground: ${first.label} ${cause}`);
  }
  for (const { label } of outlines.filter((shape) => !hasArea(shape)))
    reporting.onWarning?.(`${file}: ${label} has no area and is not marked as an exclusion, so it is not used`);
  if (keepOuts.length > 0) reporting.onNote?.(`${file}: robots stay out of ${listed(keepOuts)}.`);
  return right(ground.length > 0 ? { ground, keepOuts, fences } : { ground: fences, keepOuts, fences: [] });
}

/** A file must have some ground, so a lone "obstacle course" is that. */
function withGround(shapes: readonly Shape[], file: string, { onWarning }: Reporting): readonly Shape[] {
  const candidates = shapes.filter(
    (shape) => hasArea(asOutline(shape)) && (shape.role !== "exclusion" || shape.isGuessed),
  );
  const [only] = candidates;
  if (candidates.length !== 1 || only.role !== "exclusion") return shapes;
  onWarning?.(`${file}: ${only.label} is named like an exclusion, but there is no other ground, so robots work in it`);
  return shapes.map((shape) => (shape === only ? { ...shape, role: undefined } : shape));
}

/** For a keep-out file. A plan with a geofence gives that, and not the survey within it. */
export function keepOutRoles({ file, format, shapes }: AreaFile, reporting: Reporting): Parsed<Roles> {
  const { keepOuts, fences, plain } = byMark(shapes, file, reporting);
  const included = shapes.find(({ isIncluded }) => isIncluded);
  if (included)
    return refuse(file, included.line, `${included.label} is marked as an inclusion; give this file as --zone`);
  if (format !== "plan" || plain.length === shapes.length) {
    for (const { label } of plain.filter(isLoop))
      reporting.onWarning?.(
        `${file}: ${label} closes, but only the line is kept out; for the ground inside too, put "exclusion" in its name`,
      );
    return right({ ground: [], keepOuts: [...plain, ...keepOuts], fences: [] });
  }
  if (keepOuts.length === 0) {
    const remedy = "make it an exclusion to keep robots out, or give the file as --zone to keep them in";
    return refuse(file, undefined, `this plan's geofence is an inclusion; ${remedy}`);
  }
  if (plain.length > 0) reporting.onNote?.(`${file}: only the geofence is used, and not ${listed(plain)}.`);
  if (fences.length > 0) reporting.onNote?.(`${file}: robots stay inside ${listed(fences)}.`);
  return right({ ground: [], keepOuts, fences });
}

function byMark(
  shapes: readonly Shape[],
  file: string,
  { onWarning }: Reporting,
): Record<"keepOuts" | "fences" | "plain", Shape[]> {
  const [keepOuts, fences, plain] = ["exclusion", "fence", undefined].map((mark) =>
    shapes.filter(({ role }) => role === mark),
  );
  if (fences.length > 1)
    onWarning?.(
      `${file}: robots may be in any of the ${fences.length} inclusion fences, but an autopilot may keep them inside all at once`,
    );
  return { keepOuts: keepOuts.map(asOutline), fences, plain };
}

/** An area that lies largely in a bigger one adds little to a zone, so it may be a pond that was meant to be left out. */
export function warnOfNesting(ground: readonly Shape[], file: string, { onWarning }: Reporting): void {
  if (ground.length < 2) return;
  const boxed = ground.map((shape) => {
    const polygons = polygonsOf([shape]);
    return { shape, polygons, area: areaOf({ areas: polygons }), ...boundsOf(polygons.flat(2)) };
  });
  for (const inner of boxed) {
    const shareIn = (other: typeof inner): number =>
      1 - areaOf({ areas: inner.polygons, without: other.polygons }) / inner.area;
    const outer = boxed.find(
      (other) =>
        other !== inner &&
        other.area >= inner.area &&
        (["x", "y"] as const).every(
          (axis) => other.low[axis] < inner.high[axis] && other.high[axis] > inner.low[axis],
        ) &&
        shareIn(other) > 0.2,
    );
    if (!outer) continue;
    const place = `${shareIn(outer) > 0.999 ? "" : "partly "}inside ${outer.shape.label}`;
    const remedy = 'to keep robots out of it, put "exclusion" in its name';
    onWarning?.(`${file}: ${inner.shape.label} lies ${place}, so it is covered too; ${remedy}`);
  }
}

function listed(shapes: readonly Shape[]): string {
  const labels = shapes.slice(0, 3).map(({ label }) => label);
  return labels.join(", ") + (shapes.length > 3 ? ` and ${shapes.length - 3} more` : "");
}

export function hasArea({ kind, radius, rings }: Shape): boolean {
  return kind === "polygon" || (Boolean(radius) && rings[0].length > 0);
}

function asOutline(shape: Shape): Shape {
  return isLoop(shape) ? { ...shape, kind: "polygon" } : shape;
}

/** A boundary that was walked or drawn as a path. */
function isLoop({ kind, radius, rings: [path] }: Shape): boolean {
  return kind === "line" && !radius && path.length > 3 && path[0].x === path.at(-1)?.x && path[0].y === path.at(-1)?.y;
}

/** The ground of the shapes. Round edges become chords, which lie inside them. */
export function polygonsOf(shapes: readonly Shape[]): Rings[] {
  return shapes.flatMap(({ kind, rings, radius = 0 }): Rings[] => {
    if (kind === "polygon") return [rings];
    const [path] = rings;
    if (path.length === 1) return [[arcOf(path[0], radius, 0, 360, 1)]];
    return path.slice(1).map((end, at) => {
      const degrees = (Math.atan2(end.y - path[at].y, end.x - path[at].x) * 180) / Math.PI;
      return [[...arcOf(end, radius, degrees - 90, 13, 15), ...arcOf(path[at], radius, degrees + 90, 13, 15)]];
    });
  });
}

function arcOf({ x, y }: Point, radius: number, fromDegrees: number, corners: number, stepDegrees: number): Point[] {
  return Array.from({ length: corners }, (_, at) => {
    const angle = ((fromDegrees + at * stepDegrees) * Math.PI) / 180;
    return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
  });
}
