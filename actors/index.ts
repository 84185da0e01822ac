export type { OperatorRequest } from "../machines/protocol.ts";
export { startMission } from "../src/mission/decide.ts";
export { foldEvents } from "../src/mission/fold.ts";
export { checkTakeover, liveSettingsOf } from "../src/mission/live-settings.ts";
export { World } from "../src/mission/world.ts";
export { type CoordinatorOptions, type RunningCoordinator, startCoordinator } from "./coordinator-actor.ts";
export { type Driver, DriverFault, type LookRequest } from "./drivers/driver.ts";
export { SimulatedDriver } from "./drivers/simulated.ts";
export type { Finding } from "./drivers/vehicle/body.ts";
export { checkFleet, createFleetDrivers, type FleetRequest, type HardwareKind } from "./drivers/vehicle/fleet.ts";
export { MemoryBus, unsharedStore } from "./memory-transport.ts";
export { type MissionStatus, statusOf } from "./mission-status.ts";
export type { NatsAccess } from "./nats/access.ts";
export { serveOperators } from "./nats/coordinator-requests.ts";
export { NatsLink } from "./nats/link.ts";
export { coordinateMission, type LiveOptions } from "./nats/live-coordinator.ts";
export { loadNatsAccess } from "./nats/load-access.ts";
export { deleteMission, listMissions } from "./nats/missions.ts";
export { CommandRefused, operateMission, readMissionStatus } from "./nats/operator.ts";
export { createAccess } from "./nats/permissions.ts";
export { type RunningServer, type ServerOptions, startServer } from "./nats/server.ts";
export { readMissionLog } from "./nats/stream-reader.ts";
export { openNewLog } from "./nats/stream-store.ts";
export { type RobotOptions, type RunningRobot, startRobot } from "./robot-actor.ts";
export { type RunOptions, runMission } from "./run-mission.ts";
export {
  type RunningVehicles,
  startVehicles,
  type VehiclesOptions,
  type VehiclesReport,
} from "./simulator/start-vehicles.ts";
export type { Bus, Clock, LogStore } from "./transport.ts";
