export { type MissionFeature, missionFeatures } from "./features.ts";
export { type MapOptions, type MissionOptions, maps, missions } from "./generators.ts";
export { logOf } from "./log-of.ts";
