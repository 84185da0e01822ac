import type { Point } from "../../src/frame.ts";
import { type ChartTransition, isWithin } from "./chart.ts";
import { type Box, type Layout, type PlacedEdge, type PlacedState, textSizes } from "./placed.ts";

/** An SVG element, which the command prints and the inspector mounts. */
export interface Shape {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly content: string | readonly Shape[];
}

export interface Highlight {
  readonly state?: string;
  readonly transition?: Pick<ChartTransition, "source" | "target">;
}

function shape(tag: string, attributes: Shape["attributes"], content: Shape["content"] = []): Shape {
  return { tag, attributes, content };
}

export function drawChart({ states, edges }: Layout, { state, transition }: Highlight = {}): Shape[] {
  const isTaken = ({ source, target }: PlacedEdge): boolean =>
    source === transition?.source && target === transition.target;
  return [
    ...states.map((each) => drawState(each, state !== undefined && each.id !== "" && isWithin(state, each.id))),
    ...edges.filter((edge) => !isTaken(edge)).map((edge) => drawEdge(edge, "edge")),
    ...edges.filter(isTaken).map((edge) => drawEdge(edge, "edge lit")),
  ];
}

function drawState(state: PlacedState, isLit: boolean): Shape {
  const { id, kind, name, lines, hint, x, y, width } = state;
  if (kind === "start") return shape("circle", { class: "start", cx: x + 5, cy: y + 5, r: 5 });
  const isCentred = kind !== "compound" && lines.length === 0;
  const anchor = isCentred ? { x: x + width / 2, "text-anchor": "middle" } : { x: x + 11, "text-anchor": "start" };
  return shape("g", { class: `state ${kind}${isLit ? " lit" : ""}`, "data-state": id }, [
    ...(hint ? [shape("title", {}, hint)] : []),
    rectangle(state, 0, 7),
    ...(kind === "final" ? [rectangle(state, 3, 4)] : []),
    shape("text", { class: "name", ...anchor, y: y + 18.5 }, name),
    ...lines.map((line, at) => shape("text", { x: x + 11, y: y + textSizes.header + 9 + at * textSizes.line }, line)),
  ]);
}

function rectangle({ x, y, width, height }: Box, inset: number, rx: number): Shape {
  return shape("rect", { x: x + inset, y: y + inset, width: width - 2 * inset, height: height - 2 * inset, rx });
}

function drawEdge({ source, target, points, label }: PlacedEdge, classes: string): Shape {
  const [before, tip] = points.slice(-2);
  const back = (distance: number, aside: number): string => {
    const [east, south] = [Math.sign(tip.x - before.x), Math.sign(tip.y - before.y)];
    return `${tip.x - east * distance + south * aside} ${tip.y - south * distance + east * aside}`;
  };
  const lines = label?.lines.map((line, at) => {
    const place = { x: label.x + label.width / 2, y: label.y + 12.5 + at * textSizes.line, "text-anchor": "middle" };
    return shape("text", { class: /^[/\u00a0]/.test(line) ? "effect" : "trigger", ...place }, line);
  });
  return shape("g", { class: classes, "data-edge": `${source}>${target}` }, [
    shape("path", { class: "line", d: `${roundedPath(points)} L${back(4, 0)}` }),
    shape("path", { class: "head", d: `M${back(0, 0)} L${back(7, 3.5)} L${back(7, -3.5)}z` }),
    ...(label && lines ? [shape("title", {}, label.hint), rectangle(label, 0, 4), ...lines] : []),
  ]);
}

/** Through all points but the last, which are joined by level and upright lines. */
function roundedPath(points: readonly Point[]): string {
  const toward = (from: Point, to: Point): string => {
    const along = (distance: number): number => Math.sign(distance) * Math.min(6, Math.abs(distance) / 2);
    return `${from.x + along(to.x - from.x)} ${from.y + along(to.y - from.y)}`;
  };
  const corners = points
    .slice(1, -1)
    .map((bend, at) => `L${toward(bend, points[at])} Q${bend.x} ${bend.y} ${toward(bend, points[at + 2])}`);
  return [`M${points[0].x} ${points[0].y}`, ...corners].join(" ");
}
