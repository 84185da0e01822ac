import type { Body } from "./body.ts";
import type { MotionController } from "./motion-controller.ts";
import type { Perception } from "./perception.ts";
import type { Tuning } from "./settings.ts";
import type { WorldPose } from "./world-pose.ts";

export const idleBeatSeconds = 0.1;

/** Returns a check, to be made at every idle beat, which throws the fault of a vehicle that should rest at `centre`. */
export function idleCheck(
  body: Body,
  perception: Perception,
  motion: MotionController,
  { staleSeconds, lostSeconds }: Tuning,
): (centre: WorldPose) => void {
  // Beats, not the clock: a stall of this process is no silence of the vehicle.
  let silentSeconds = 0;
  return (centre) => {
    body.check();
    const here = body.pose.within(staleSeconds);
    if (here) motion.requireOnCourse(here, centre, centre);
    const silence = perception.silence();
    silentSeconds = silence ? silentSeconds + idleBeatSeconds : 0;
    if (silence && silentSeconds > lostSeconds) throw perception.missingDataFault(silence);
  };
}
