export { type CoordinatorOptions, type RunningCoordinator, startCoordinator } from "./coordinator-actor.ts";
export { type Driver, DriverFault, type LookRequest } from "./drivers/driver.ts";
export type { NatsAccess } from "./nats/access.ts";
export { NatsLink } from "./nats/link.ts";
export { coordinateMission, type LiveOptions } from "./nats/live-coordinator.ts";
export { type RunningServer, type ServerOptions, startServer } from "./nats/server.ts";
export { readMissionLog } from "./nats/stream-reader.ts";
export { type RobotOptions, type RunningRobot, startRobot } from "./robot-actor.ts";
export { type RunOptions, runMission } from "./run-mission.ts";
