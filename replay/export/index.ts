export { type ExportedFile, type ExportFormat, type ExportOptions, exportLog } from "./formats.ts";
export { type TrajectoryStep, trajectoryOf } from "./trajectory.ts";
