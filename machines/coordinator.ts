import { initialContext } from "./coordinator-context.ts";
import { coordinatorSetup } from "./coordinator-setup.ts";

export type { CoordinatorEvent, CoordinatorResult } from "./coordinator-setup.ts";

/** The paper's Algorithm 2: gather views, plan, store, send paths. Nothing is sent that is not stored. */
export const coordinatorMachine = coordinatorSetup.createMachine({
  id: "coordinator",
  context: ({ input }) => initialContext(input),
  output: ({ context }) => ({ mission: context.mission, fenced: context.mission.ending === undefined }),
  entry: "scheduleTick",
  on: {
    report: { actions: "admitReport" },
    reports: { actions: "admitReport" },
    unreadable: { actions: "countRefusal" },
    // Robots stop at once, even while the log is out of reach.
    command: [{ guard: "stopsRobots", actions: ["queueCommand", "sendStop"] }, { actions: "queueCommand" }],
    tick: { actions: ["probe", "scheduleTick"] },
    probed: { actions: "callRoll" },
    fenced: ".fenced",
  },
  initial: "deciding",
  states: {
    deciding: {
      description: "Reads from the mission's state what comes next, so a restart enters here too.",
      always: [
        { guard: "hasBatch", target: "storing" },
        { guard: "isOver", target: "closing" },
        { guard: "isResuming", actions: ["resumePaths", "noteResumed"] },
        { guard: "hasCommand", actions: ["release", "proposeCommand"] },
        { guard: "awaitsViews", target: "waiting.following" },
        { guard: "isPaused", target: "waiting.paused" },
        { guard: "isUnstarted", target: "waiting.assembling" },
        { guard: "isCharging", target: "waiting.charging" },
        { guard: "awaitsArrivals", target: "waiting.dispatching" },
        { guard: "isStalled", target: "waiting.stalled" },
        { target: "planning", actions: "settle" },
      ],
    },
    waiting: {
      initial: "assembling",
      always: { guard: "hasCommand", target: "deciding" },
      on: { settled: { target: "planning", actions: "forward" } },
      states: {
        assembling: {
          description: "Waits for the robots to join.",
          always: { guard: "fleetIsReady", target: "#coordinator.planning", actions: "settle" },
        },
        following: {
          description: "In lockstep: clears the robots along their paths and gathers their views.",
          always: [
            { guard: "allReported", target: "#coordinator.planning", actions: "settle" },
            { guard: "mustStop", target: "stopping" },
          ],
        },
        stopping: {
          description: "Cuts the horizon short: every robot stops at its next cell and reports.",
          entry: "sendStop",
          always: { guard: "allReported", target: "#coordinator.planning", actions: "settle" },
        },
        dispatching: {
          description: "In continuous timing: waits for any robot to arrive.",
          always: { guard: "hasNews", target: "gathering" },
        },
        gathering: {
          description: "Lets a large fleet's other arrivals come in for a moment.",
          after: { gather: { target: "#coordinator.planning", actions: "settle" } },
        },
        charging: {
          description: "Lets the time pass of a horizon in which robots only charge.",
          always: [
            { guard: "hasNews", target: "#coordinator.planning", actions: "settle" },
            { guard: "hasCharged", target: "#coordinator.deciding" },
          ],
        },
        paused: {
          description: "Orders no moves, unless copters must go to their docks.",
          entry: "limitPause",
          always: [
            { guard: "hasNews", target: "#coordinator.planning", actions: "settle" },
            { guard: "coptersMustDock", target: "#coordinator.planning", actions: "advanceClock" },
          ],
        },
        stalled: {
          description: "No robot has anywhere to go for now.",
          entry: "chooseWait",
          always: [
            { guard: "hasNews", target: "#coordinator.planning", actions: "settle" },
            { guard: "retryIsDue", target: "#coordinator.planning", actions: "liftBlocks" },
            { guard: "recheckIsDue", target: "#coordinator.planning", actions: "advanceClock" },
            { guard: "mustReturn", target: "#coordinator.planning", actions: "endWaiting" },
            { guard: "isHopeless", target: "#coordinator.storing", actions: "giveUp" },
          ],
        },
      },
    },
    planning: {
      description: "Fuses the views, calls the planner and checks its plan.",
      entry: "startStopwatch",
      on: { settled: { target: "deciding", actions: "plan" } },
    },
    storing: {
      description: "Waits for the log to acknowledge the batch.",
      entry: "store",
      on: {
        sealed: { actions: "noteCommit" },
        stored: { target: "deciding", actions: ["noteCommit", "adoptBatch", "sendPaths", "dropBatch"] },
      },
    },
    closing: {
      description: "Tells the robots that the mission is over.",
      entry: "sendEnd",
      always: { guard: "allDeparted", target: "ended" },
      on: {
        report: { actions: "noteDeparture" },
        reports: { actions: "noteDeparture" },
        tick: { actions: ["sendEnd", "scheduleTick"] },
        probed: {},
      },
      after: { farewell: "ended" },
    },
    ended: { type: "final" },
    fenced: { type: "final", description: "Another coordinator has written to the log." },
  },
});
