import { allStates, type Chart, type ChartState, effectOf, hasRootTransitions, triggerOf } from "./chart.ts";

/** One state diagram, with a box for each chart. Transitions that stay in their state are left out. */
export function formatMermaid(charts: readonly Chart[]): string {
  return `${["stateDiagram-v2", ...indented(charts.flatMap(linesOf))].join("\n")}\n`;
}

function linesOf(chart: Chart): string[] {
  // Mermaid has one name space for a whole diagram.
  const idOf = (state: string): string => `${chart.id}_${state.replaceAll(".", "_") || "any"}`;
  const declare = ({ id, name, isInitial, states }: ChartState): string[] => [
    ...(isInitial ? [`[*] --> ${idOf(id)}`] : []),
    ...(states.length > 0
      ? [`state "${name}" as ${idOf(id)} {`, ...indented(states.flatMap(declare)), "}"]
      : [`state "${name}" as ${idOf(id)}`]),
  ];
  const arrows = chart.transitions.flatMap((transition) => {
    const label = [...triggerOf(chart, transition), ...effectOf(transition)].join(" ");
    return transition.target === undefined
      ? []
      : [`${idOf(transition.source)} --> ${idOf(transition.target)}: ${label}`];
  });
  const ends = allStates(chart.states).flatMap(({ id, isFinal }) => (isFinal ? [`${idOf(id)} --> [*]`] : []));
  const any = hasRootTransitions(chart) ? [`state "in any state" as ${idOf("")}`] : [];
  const body = [...chart.states.flatMap(declare), ...any, ...ends];
  // An arrow written inside a box would pull both of its states into that box.
  return [`state ${chart.id} {`, ...indented(body), "}", ...arrows];
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
