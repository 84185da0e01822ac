import { describeDifference } from "../../replay/difference.ts";
import { drawDecision } from "../../replay/draw.ts";
import type { MotionSample } from "../../replay/measured.ts";
import { formatCell } from "../../src/grid.ts";
import type { Plan, PlannedPath, PlanRequest } from "../../src/planners/planner.ts";
import { plural } from "../../src/plural.ts";
import { formatNumber, formatRows } from "../terminal/print.ts";
import { type HorizonReport, isMended, type MachineStates, type RobotReport } from "./horizon-report.ts";
import type { ReadHorizon } from "./read-horizon.ts";
import { formatTable, listSome, namePlanner } from "./wording.ts";

const rowLimit = 32;
/** The robots that are listed with the one that was asked for. */
const neighbourLimit = 12;

export function describeHorizon(
  { name, decision, moment }: ReadHorizon,
  report: HorizonReport,
  robot?: number,
): string {
  const { view, plan, robots, coordinator } = report;
  const { refusal, plannerError } = report;
  const fault = refusal ?? plannerError;
  const ending = moment?.state.ending ?? (fault ? { status: "aborted", reason: fault } : undefined);
  const participants = robots.filter(({ participant }) => participant).length;
  const lost = robots.filter(({ presence }) => presence === "lost").length;
  const reserved = robots.filter(({ reservedGoal }) => reservedGoal).length;
  const busy = decision.request.timing ? "underway" : "on a remaining path";
  const cells = [
    `${formatNumber(view.covered)} covered`,
    `${plural(view.goal, "goal")} (${formatNumber(reserved)} reserved)`,
    plural(view.obstacle, "obstacle"),
    ...(view.keptOut > 0 ? [`${formatNumber(view.keptOut)} kept out`] : []),
    `${formatNumber(view.unexplored)} unexplored`,
  ];
  const facts = formatRows([
    ["view", cells.join(", ")],
    ["robots", `${plural(participants, "participant")}, ${robots.length - participants - lost} ${busy}, ${lost} lost`],
    ...(coordinator ? [["coordinator", formatStates(coordinator)] as const] : []),
    [
      "plan",
      `${refusal ? "REFUSED: " : ""}${plannerError ? "none" : summaryOf(plan)}, by ${namePlanner(report.planner)}`,
    ],
    ...(ending ? [["mission", `ended here as ${ending.status}: ${ending.reason}`] as const] : []),
  ]);
  const sections = [
    [`${name}: horizon ${report.horizon}, planned after ${plural(report.step, "step")}`],
    [drawDecision(decision, { robot, columns: process.stdout.columns || 100 })],
    [facts],
    robotTable(report, decision.request, robot),
    motionTable(report, robot),
    verdictOf(report),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n");
}

function summaryOf({ length, paths }: Plan): string {
  const given = paths.filter(({ moves }) => moves !== "").length;
  return length === 0 ? "no steps" : `${plural(length, "step")}, ${plural(given, "new path")}`;
}

function robotTable(report: HorizonReport, { model, timing }: PlanRequest, chosen: number | undefined): string[] {
  const { robots, plan, replayed, identical } = report;
  const centre = robots.find(({ id }) => id === chosen);
  // In continuous timing a plan concerns few robots, and they must not be cut off the list.
  const given = new Set(timing ? plan.paths.flatMap(({ robot, moves }) => (moves ? robot : [])) : []);
  const rank = ({ id, x, y }: RobotReport): number =>
    centre ? Math.abs(x - centre.x) + Math.abs(y - centre.y) : Number(!given.has(id));
  const shown = robots
    .toSorted((first, second) => rank(first) - rank(second))
    .slice(0, centre ? neighbourLimit : rowLimit);
  const pathIn = ({ paths }: Plan, id: number): string => formatPath(paths.find(({ robot }) => robot === id));
  const rows = shown.map(({ id, x, y, heading, presence, remaining, underway, reservedGoal, machine }) => [
    String(id),
    formatCell([x, y]) + (model === "turtlebot" ? ` ${heading}` : ""),
    presence === "lost"
      ? "(lost)"
      : formatPath({ moves: underway ?? remaining, goal: reservedGoal }) || "(participant)",
    pathIn(plan, id),
    replayed && !identical ? pathIn(replayed.plan, id) : "",
    machine ? formatStates(machine) : "",
  ]);
  const heading = [
    "robot",
    "at",
    timing ? "underway" : "remaining path",
    report.refusal ? "refused path" : "new path",
    `${replayed?.planner.name} now`,
    "machine",
  ];
  const hint = centre ? "farther away" : "more; --robot ID lists those around one";
  const rest =
    robots.length > shown.length ? [`  and ${robots.length - shown.length} ${hint}, and --json lists all`] : [];
  return [...formatTable(heading, rows), ...rest];
}

function formatPath(path: Omit<PlannedPath, "robot"> | undefined): string {
  if (!path?.moves) return "";
  const moves = path.moves.length > 20 ? `${path.moves.slice(0, 12)}… (${path.moves.length})` : path.moves;
  return path.goal ? `${moves} to ${formatCell(path.goal)}` : moves;
}

function formatStates({ planning, sent }: MachineStates): string {
  return planning === sent ? planning : `${planning} → ${sent}`;
}

function motionTable({ measured, departure }: HorizonReport, chosen: number | undefined): string[] {
  const samples = measured.filter(({ robot }) => chosen === undefined || robot === chosen);
  const place = ({ x, y, yaw }: MotionSample["planned"]): string =>
    `${x.toFixed(2)}, ${y.toFixed(2)} m, ${degrees(yaw)}`;
  const rows = samples
    .slice(0, rowLimit)
    .map(({ robot, step, planned, measured, errorMetres }) => [
      String(robot),
      String(step),
      place(planned),
      place(measured),
      `${errorMetres.toFixed(3)} m`,
    ]);
  return [
    ...(rows.length > 0 ? formatTable(["robot", "step", "planned", "measured", "off by"], rows) : []),
    ...(samples.length > rowLimit
      ? [`  and ${samples.length - rowLimit} more; --robot ID lists those of one robot`]
      : []),
    ...(departure ? [`Robot ${departure.robot} left the plan in step ${departure.step}: ${departure.reason}`] : []),
  ];
}

function degrees(radians: number): string {
  return `${Math.round((radians * 180) / Math.PI)}°`;
}

function verdictOf(report: HorizonReport): string[] {
  const { planner, replayed, identical, differences = [], failure, refusal, plannerError } = report;
  if (failure !== undefined) return [`FAILED: the planner makes no plan today: ${failure}`];
  if (!replayed)
    return [`Not planned again: "${planner.name}" is not built in; name its module with --planner, or its program.`];
  const { violations } = replayed;
  const name = namePlanner(replayed.planner);
  const broken = violations.map(({ check, message }) => `${check}: ${message}`);
  const checks = broken.length > 0 ? ["That plan breaks checks:", ...listSome(broken, 10)] : [];
  if (isMended(report)) return [`Mended: ${name} makes a plan today that breaks no check.`];
  if ((refusal ?? plannerError) && replayed.planner.name === planner.name) {
    const today =
      replayed.plan.length === 0 ? "a plan of no steps" : identical ? "the same plan" : "another unsafe plan";
    return [`${refusal ? "REFUSED" : "FAILED"}: ${name} makes ${today} today.`, ...checks];
  }
  if (identical) return [`Identical: ${name} makes the same plan today.`, ...checks];
  if (replayed.planner.name !== planner.name) {
    const robots = new Set(differences.flatMap(({ robot }) => robot ?? [])).size;
    return [
      `${name} would have planned ${summaryOf(replayed.plan)}; it differs for ${plural(robots, "robot")}.`,
      ...checks,
    ];
  }
  return [
    `DIFFERENT: ${name} makes another plan today.`,
    ...listSome(differences.map(describeDifference), 10),
    ...checks,
  ];
}
