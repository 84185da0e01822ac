import { right } from "fp-ts/lib/Either.js";
import { z } from "zod";
import { type Parsed, quote, type Reporting, refuse } from "../parsing.ts";
import { type AreaFile, labelled, type UnlabelledShape } from "./shape.ts";

const place = z
  .array(z.number())
  .min(2)
  .transform(([latitude, longitude]) => ({ x: longitude, y: latitude }));
const places = z.array(place);

const planSchema = z.object({
  fileType: z.literal("Plan"),
  mission: z
    .object({
      plannedHomePosition: place.optional().catch(undefined),
      items: z
        .array(
          z.object({
            complexItemType: z.string().optional(),
            polygon: places.optional(),
            polyline: places.optional(),
            CorridorWidth: z.number().positive().optional(),
          }),
        )
        .optional(),
    })
    .optional(),
  geoFence: z
    .object({
      /** The one fence of version 1. */
      polygon: places.optional(),
      polygons: z.array(z.object({ inclusion: z.boolean(), polygon: places })).optional(),
      circles: z
        .array(
          z.object({
            inclusion: z.boolean(),
            homeCentered: z.boolean().optional(),
            circle: z.object({ center: place, radius: z.number().positive() }),
          }),
        )
        .optional(),
    })
    .optional(),
});

/** The surveys, corridor scans and geofences of a QGroundControl plan. */
export function areasOfPlan(root: unknown, file: string, { onWarning }: Reporting): Parsed<AreaFile> {
  const { data, error } = planSchema.safeParse(root);
  if (error) {
    const [{ path, message }] = error.issues;
    return refuse(file, undefined, `${path.join(".")} is not as a QGroundControl plan has it: ${message}`);
  }
  const { mission, geoFence: { polygon = [], polygons = [], circles = [] } = {} } = data;
  const shapes: UnlabelledShape[] = [];
  for (const [at, { complexItemType: type, polygon, polyline, CorridorWidth }] of (mission?.items ?? []).entries()) {
    const name = `${type}, item ${at + 1}`;
    if (type?.toLowerCase() === "survey" && polygon) shapes.push({ name, kind: "polygon", rings: [polygon] });
    else if (polyline && CorridorWidth)
      shapes.push({ name, kind: "line", rings: [polyline], radius: CorridorWidth / 2 });
    else if (polygon ?? polyline) onWarning?.(`${file}: ${quote(name)} is no survey, so its outline is not read`);
  }
  const fenceOf = (inclusion: boolean, at: number): Pick<UnlabelledShape, "name" | "role"> => ({
    name: `${inclusion ? "inclusion" : "exclusion"} ${at + 1}`,
    role: inclusion ? "fence" : "exclusion",
  });
  for (const [at, fence] of [...polygons, ...(polygon.length > 0 ? [{ inclusion: true, polygon }] : [])].entries()) {
    shapes.push({ ...fenceOf(fence.inclusion, at), kind: "polygon", rings: [fence.polygon] });
  }
  for (const [at, { inclusion, homeCentered, circle }] of circles.entries()) {
    const centre = homeCentered ? mission?.plannedHomePosition : circle.center;
    if (!centre)
      return refuse(file, undefined, `circle ${at + 1} lies around the home position, but the plan has none`);
    shapes.push({ ...fenceOf(inclusion, at), kind: "point", rings: [[centre]], radius: circle.radius });
  }
  if (shapes.length > 0) return right({ file, format: "plan", units: "degrees", shapes: labelled(shapes) });
  return refuse(file, undefined, "this plan has no survey and no geofence; draw the area as one of them");
}
