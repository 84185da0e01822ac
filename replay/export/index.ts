export { type TrajectoryStep, trajectoryOf } from "./trajectory.ts";
