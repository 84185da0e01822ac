import { type Frame, sameFrame } from "../../../src/frame.ts";
import { cellOf, formatCell, type GridSize } from "../../../src/grid.ts";
import { limits } from "../../../src/limits.ts";
import { DriverFault } from "../driver.ts";
import type { Body, Finding } from "./body.ts";
import type { ControlLoop } from "./control-loop.ts";
import { GridLayout, sideNames, sides } from "./grid-layout.ts";
import { NeighbourSurvey } from "./neighbour-survey.ts";
import { Perception } from "./perception.ts";
import type { SensorStream } from "./sensor-stream.ts";
import type { Tuning } from "./settings.ts";
import { distanceBetween, formatDegrees, formatMetres, seenFrom, type WorldPose } from "./world-pose.ts";

const longestWaitSeconds = 8;
const sampleSeconds = 3;
const lowCharge = 0.25;
/** Stands in for a grid whose size is not given. */
const largestGrid = { width: limits.cellsPerSide, height: limits.cellsPerSide };

interface Inspection {
  readonly body: Body;
  readonly tuning: Tuning;
  readonly loop: ControlLoop;
  readonly grid?: GridSize & { readonly frame?: Frame };
}

/** Connects to a vehicle, moves nothing, and finds out whether each thing that a mission needs is there. */
export async function checkReadiness(inspection: Inspection): Promise<Finding[]> {
  const { body, tuning, loop, grid } = inspection;
  try {
    await body.connect({ size: grid ?? largestGrid });
    const perception = new Perception(body, tuning, loop);
    await loop.until(() => !perception.silence(), Math.min(longestWaitSeconds, tuning.connectSeconds));
    const rates = await measureRates(inspection);
    const here = body.pose.within(tuning.staleSeconds);
    const place = here ? await checkPlace(inspection, perception, here) : [];
    body.check();
    const link: Finding = { item: "link", verdict: "ok", text: body.address };
    return [link, ...rates, ...place, checkBattery(body.charge), ...body.findings(grid)];
  } catch (error) {
    return [failureOf("link", error)];
  } finally {
    await body.release(loop);
  }
}

function failureOf(item: string, error: unknown): Finding {
  if (error instanceof DriverFault) return { item, verdict: "failed", text: error.message };
  throw error;
}

async function measureRates({ body, tuning: { staleSeconds }, loop }: Inspection): Promise<Finding[]> {
  const streams: SensorStream<unknown>[] = [body.pose, ...body.sensors.map(({ stream }) => stream)];
  const [counts, since] = [streams.map(({ count }) => count), loop.clock.now()];
  await loop.until(() => false, sampleSeconds);
  return streams.map((stream, at) => {
    const item = at === 0 ? "pose" : "sensor";
    const hertz = (stream.count - counts[at]) / (loop.clock.now() - since);
    if (hertz === 0)
      return { item, verdict: "failed", text: `${stream.explainSilence(staleSeconds)}; ${body.advice.silent()}` };
    const text = `${stream.name} at ${hertz.toFixed(1)} Hz`;
    // So that one lost message does not stop the vehicle.
    const needed = 2 / staleSeconds;
    if (hertz >= needed) return { item, verdict: "ok", text };
    return {
      item,
      verdict: hertz < needed / 2 ? "failed" : "warning",
      text: `${text}, but it needs ${needed.toFixed(1)} Hz`,
    };
  });
}

async function checkPlace(inspection: Inspection, perception: Perception, here: WorldPose): Promise<Finding[]> {
  const { body, tuning, loop, grid: size } = inspection;
  const layout = new GridLayout(tuning.frame, size ?? largestGrid);
  if (size?.frame && !sameFrame(size.frame, tuning.frame)) {
    return [
      {
        item: "frame",
        verdict: "failed",
        text: `the mission would refuse it; set frame: ${JSON.stringify(size.frame)}`,
      },
    ];
  }
  try {
    const at = layout.startingPose(here);
    const centre = layout.centreOf(at);
    const cell = size ? formatCell(cellOf(at)) : `its cell; give --size or --map to have the cell named and checked`;
    const facing = `${formatDegrees(seenFrom(centre, here).yaw)} off ${at.heading}`;
    const text = `${facing}, ${formatMetres(distanceBetween(here, centre))} from the centre of ${cell}`;
    const frame: Finding = { item: "frame", verdict: size ? "ok" : "warning", text };
    if (body.sensors.length === 0) return [frame];
    // A copter on the ground may point anywhere, so its beams cannot be held against the lanes.
    if (body.flies) return [frame, ...(await checkReadings(perception))];
    const survey = new NeighbourSurvey(perception, layout, at, loop.clock.now());
    await loop.until(() => survey.update(here), tuning.lostSeconds);
    return [
      frame,
      ...sides.map((side): Finding => {
        const check = survey.checks[side];
        const verdict = check.verdict === "unknown" && layout.hasNeighbour(at, side) ? "failed" : "ok";
        return { item: sideNames[side], verdict, text: check.verdict === "unknown" ? check.cause : check.verdict };
      }),
    ];
  } catch (error) {
    return [failureOf("frame", error)];
  }
}

async function checkReadings(perception: Perception): Promise<Finding[]> {
  const flaws = await perception.findFlaws();
  if (flaws.length === 0) return [{ item: "readings", verdict: "ok", text: "every sensor gives a usable one" }];
  return flaws.map((text) => ({ item: "readings", verdict: "failed", text }));
}

function checkBattery(charge: number | undefined): Finding {
  if (charge === undefined) return { item: "battery", verdict: "warning", text: "it does not report its charge" };
  return { item: "battery", verdict: charge < lowCharge ? "warning" : "ok", text: `${Math.round(100 * charge)}%` };
}
