import type { Errand } from "../../log/events.ts";
import { docking } from "../battery/planner.ts";
import { homing } from "../homing/planner.ts";
import type { Planner } from "../planner.ts";
import { evacuation } from "./evacuation.ts";
import { look } from "./look.ts";

/** Each is named as its errand. */
export const errandPlanners: Readonly<Record<Errand, Planner>> = { look, evacuation, homing, docking };
