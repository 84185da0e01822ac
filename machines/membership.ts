import { setup, transition } from "xstate";

export type MembershipEvent = "join" | "admit" | "withdraw" | "clear" | "hold" | "report" | "lose" | "dismiss";

/** A robot's life as the coordinator sees it. */
export const membershipMachine = setup({ types: {} as { events: { type: MembershipEvent } } }).createMachine({
  id: "membership",
  initial: "absent",
  states: {
    absent: { description: "Has never been let in.", on: { join: "joining" } },
    joining: {
      description: "Has looked around, and waits to be let in.",
      on: { admit: "ready", withdraw: "absent", lose: "lost", dismiss: "gone" },
    },
    ready: { description: "Stands still, and owes no view.", on: { clear: "moving", hold: "held", lose: "lost" } },
    moving: {
      description: "Is cleared for moves that it has not reported.",
      on: { hold: "held", report: "ready", lose: "lost" },
    },
    held: {
      description: "Waits for another robot to leave its next cell.",
      on: { clear: "moving", report: "ready", lose: "lost" },
    },
    lost: { description: "Blocks the cells where it may stand.", on: { join: "joining", dismiss: "gone" } },
    gone: { description: "An operator has said that its cells are clear.", on: { join: "joining" } },
  },
});

export const phases = ["absent", "joining", "ready", "moving", "held", "lost", "gone"] as const;
export type Phase = (typeof phases)[number];

const successors = new Map<Phase, Map<MembershipEvent, Phase>>(phases.map((phase) => [phase, new Map()]));

/** The chart's answer. Each is worked out once, since a fleet asks thousands of times a second. */
export function phaseAfter(phase: Phase, type: MembershipEvent): Phase {
  const known = successors.get(phase) as Map<MembershipEvent, Phase>;
  if (!known.has(type)) {
    const [next] = transition(membershipMachine, membershipMachine.resolveState({ value: phase, context: {} }), {
      type,
    });
    known.set(type, next.value);
  }
  return known.get(type) as Phase;
}
