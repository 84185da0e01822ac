export { type CoordinatorEvent, type CoordinatorResult, coordinatorMachine } from "./coordinator.ts";
export type { CoordinatorInput, CoordinatorPorts, CoordinatorTiming } from "./coordinator-context.ts";
export type { Order, Report } from "./protocol.ts";
export { type RobotEvent, type RobotInput, type RobotPorts, type RobotResult, robotMachine } from "./robot.ts";
