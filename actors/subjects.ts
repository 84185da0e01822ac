import { InputError } from "../src/errors.ts";
import { namePattern } from "../src/log/fields.ts";

export interface Subjects {
  /** From a robot to the coordinator; `*` stands for every robot. */
  report(robot: number | "*"): string;
  order(robot: number | "*"): string;
  readonly log: string;
  readonly control: string;
  readonly status: string;
  readonly stream: string;
}

const streamPrefix = "COVEY_";

/** The mission whose log a stream of this name holds, if any. */
export function missionOfStream(stream: string): string | undefined {
  const mission = stream.slice(streamPrefix.length);
  return stream.startsWith(streamPrefix) && namePattern.test(mission) ? mission : undefined;
}

/** Throws for an id that would not stay one token of a subject. */
export function subjectsOf(mission: string): Subjects {
  if (!namePattern.test(mission)) {
    throw new InputError(
      `${JSON.stringify(mission.slice(0, 80))} cannot be a mission id: use up to 64 letters, digits, "-" and "_", starting with a letter or digit`,
    );
  }
  return {
    report: (robot) => `covey.${mission}.robot.${robot}.report`,
    order: (robot) => `covey.${mission}.robot.${robot}.order`,
    log: `covey.${mission}.log`,
    control: `covey.${mission}.control`,
    status: `covey.${mission}.status`,
    stream: streamPrefix + mission,
  };
}
