import elk, { type ELK, type ElkExtendedEdge, type ElkNode } from "elkjs/lib/elk.bundled.js";
import {
  allStates,
  type Chart,
  type ChartState,
  effectOf,
  hasRootTransitions,
  reactionsOf,
  triggerOf,
} from "./chart.ts";
import { type Box, type Layout, type PlacedEdge, type PlacedState, textSizes } from "./placed.ts";

type Unplaced = Omit<PlacedState, keyof Box>;
type Node = ElkNode & { readonly state: Unplaced; children?: Node[] };
type Edge = ElkExtendedEdge & { readonly lines: readonly string[]; readonly hint: string };

const spacing = {
  "elk.spacing.nodeNode": "14",
  "elk.spacing.edgeNode": "10",
  "elk.spacing.edgeEdge": "10",
  "elk.spacing.edgeLabel": "0",
  "elk.layered.spacing.nodeNodeBetweenLayers": "14",
  "elk.layered.spacing.edgeNodeBetweenLayers": "12",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
  "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
};

/** A picture without actions must fit beside the inspector's panel, where every pixel saved makes its text larger. */
const tightSpacing = {
  ...spacing,
  "elk.layered.spacing.nodeNodeBetweenLayers": "8",
  "elk.layered.spacing.edgeNodeBetweenLayers": "8",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "4",
  "elk.layered.edgeLabels.centerLabelPlacementStrategy": "SPACE_EFFICIENT_LAYER",
  "elk.layered.layering.strategy": "LONGEST_PATH",
};

const rootOptions = {
  "elk.algorithm": "layered",
  "elk.hierarchyHandling": "INCLUDE_CHILDREN",
  "elk.json.shapeCoords": "ROOT",
  "elk.json.edgeCoords": "ROOT",
  "elk.layered.cycleBreaking.strategy": "DEPTH_FIRST",
  "elk.padding": "[top=8,left=8,bottom=8,right=8]",
};

/** Places a chart's states and arrows. The same chart always gets the same picture. */
export async function layOut(
  chart: Chart,
  showsActions: boolean,
  direction: "DOWN" | "RIGHT" = "DOWN",
): Promise<Layout> {
  const gaps = showsActions ? spacing : tightSpacing;
  const nodeOf = (id: string, kind: Unplaced["kind"], name: string, description?: string): Node => {
    const reactions = reactionsOf(chart, id);
    const hint = [...(description ? [description] : []), ...reactions].join("\n");
    const lines = showsActions ? reactions.flatMap(wrapped) : [];
    const width = Math.max(name.length * textSizes.nameLetter, widthOf(lines)) + 22;
    const height = textSizes.header + (lines.length > 0 ? lines.length * textSizes.line + 8 : 0);
    return { id: `state:${id}`, width, height, state: { id, kind, name, lines, hint } };
  };
  const nodesOf = (states: readonly ChartState[]): Node[] =>
    states.flatMap(({ id, name, description, isInitial, isFinal, states: children }) => {
      const node = nodeOf(id, children.length > 0 ? "compound" : isFinal ? "final" : "simple", name, description);
      const state = { id: `start:${id}`, kind: "start", name: "", lines: [], hint: "" } as const;
      const start = isInitial ? [{ id: state.id, width: 10, height: 10, state }] : [];
      if (children.length === 0) return [...start, node];
      const layoutOptions = {
        ...gaps,
        "elk.padding": `[top=${(node.height as number) + 4},left=12,bottom=12,right=12]`,
        "elk.nodeSize.constraints": "MINIMUM_SIZE",
        // The layout turns a downward graph on its side, and reads this size as turned.
        "elk.nodeSize.minimum":
          direction === "DOWN" ? `(${node.height}, ${node.width})` : `(${node.width}, ${node.height})`,
      };
      return [...start, { ...node, layoutOptions, children: nodesOf(children) }];
    });
  const children = [
    ...nodesOf(chart.states),
    ...(hasRootTransitions(chart) ? [nodeOf("", "any", "in any state")] : []),
  ];
  const engine = new (elk as unknown as new () => ELK)();
  const edges = edgesOf(chart, showsActions, direction === "RIGHT");
  const graph: ElkNode = await engine.layout({
    id: "chart",
    layoutOptions: { ...gaps, ...rootOptions, "elk.direction": direction },
    children,
    edges,
  });
  const { width, height } = boxOf(graph);
  const states = placedStates(graph.children as Node[]);
  return { chart, width, height, states, edges: (graph.edges as Edge[]).map(placedEdge) };
}

function edgesOf(chart: Chart, showsActions: boolean, hasNarrowLabels: boolean): Edge[] {
  const starts = allStates(chart.states)
    .filter(({ isInitial }) => isInitial)
    .map(({ id }) => ({ id: `to:${id}`, sources: [`start:${id}`], targets: [`state:${id}`], lines: [], hint: "" }));
  const arrows = chart.transitions.filter(({ target }) => target !== undefined);
  const pairs = [...new Set(arrows.map(({ source, target }) => `${source}>${target}`))];
  const edges = pairs.map((id): Edge => {
    const transitions = arrows.filter(({ source, target }) => `${source}>${target}` === id);
    const lines = transitions.flatMap((transition) => {
      const trigger = triggerOf(chart, transition);
      if (hasNarrowLabels && !showsActions) return trigger.flatMap((words) => words.split(/ (?=\()/));
      const isShort = trigger.join(" ").length <= 20 || (transitions.length > 1 && !transition.after);
      return [
        ...(isShort ? [trigger.join(" ")] : trigger),
        ...(showsActions ? effectOf(transition).flatMap(inPairs) : []),
      ];
    });
    const hint = transitions.map((each) => [...triggerOf(chart, each), ...effectOf(each)].join(" ")).join("\n");
    const size = { width: widthOf(lines) + 8, height: lines.length * textSizes.line + 4 };
    const label = { text: id, ...size, layoutOptions: { "elk.edgeLabels.inline": "true" } };
    const [{ source, target }] = transitions;
    return { id, sources: [`state:${source}`], targets: [`state:${target}`], labels: [label], lines, hint };
  });
  return [...starts, ...edges];
}

/** A long list of actions, two to a line. */
function inPairs(effect: string): string[] {
  return effect.replace(/(\w+, \w+,) /g, "$1\n\u00a0\u00a0").split("\n");
}

function wrapped(reaction: string): string[] {
  return reaction.length > 38 ? reaction.replace(" / ", "\n\u00a0\u00a0/ ").split("\n") : [reaction];
}

function widthOf(lines: readonly string[]): number {
  return Math.max(0, ...lines.map((line) => line.length * textSizes.letter));
}

function boxOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Box>): Box {
  return { x: Math.round(x), y: Math.round(y), width: Math.round(width), height: Math.round(height) };
}

function placedStates(nodes: readonly Node[]): PlacedState[] {
  return nodes.flatMap((node) => [{ ...node.state, ...boxOf(node) }, ...placedStates(node.children ?? [])]);
}

function placedEdge({ sources, targets, sections = [], labels, lines, hint }: Edge): PlacedEdge {
  const points = sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]);
  return {
    source: sources[0].replace("state:", ""),
    target: targets[0].replace("state:", ""),
    points: points.map(({ x, y }) => ({ x: Math.round(x), y: Math.round(y) })),
    label: labels?.[0] && { ...boxOf(labels[0]), lines, hint },
  };
}
