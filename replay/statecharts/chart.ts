import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from "xstate";

export interface ChartState {
  /** The path from the machine's root, such as "waiting.following". */
  readonly id: string;
  readonly name: string;
  readonly description?: string;
  readonly isInitial: boolean;
  readonly isFinal: boolean;
  readonly entry: readonly string[];
  readonly states: readonly ChartState[];
}

export interface ChartTransition {
  /** Empty for a transition that applies in every state. */
  readonly source: string;
  /** Absent if the machine stays where it is. */
  readonly target?: string;
  /** Absent for a transition that is taken as soon as its guard holds, and for a timeout. */
  readonly event?: string;
  /** The name of the timeout that takes it. */
  readonly after?: string;
  readonly guard?: string;
  /** It has no guard, but guarded ones for the same event are tried first. */
  readonly isFallback: boolean;
  readonly actions: readonly string[];
}

/** A statechart as plain data. Transitions of one state and event are listed in the order in which they are tried. */
export interface Chart {
  readonly id: string;
  readonly states: readonly ChartState[];
  readonly transitions: readonly ChartTransition[];
  /** The default length of each timeout, in milliseconds. */
  readonly timeouts: Readonly<Record<string, number>>;
}

/** Reads a machine's definition. `context` is as much of a context as its delays read. */
export function chartOf(machine: AnyStateMachine, context: object): Chart {
  const delays = Object.entries<unknown>(machine.implementations.delays);
  return {
    id: machine.id,
    states: statesIn(machine.root),
    transitions: transitionsFrom(machine.root),
    timeouts: Object.fromEntries(delays.map(([name, ms]) => [name, typeof ms === "function" ? ms({ context }) : ms])),
  };
}

function statesIn(parent: AnyStateNode): ChartState[] {
  return Object.values<AnyStateNode>(parent.states).map((node) => ({
    id: node.path.join("."),
    name: node.key,
    description: node.description,
    isInitial: parent.initial.target.includes(node),
    isFinal: node.type === "final",
    entry: namesOf(node.entry),
    states: statesIn(node),
  }));
}

function transitionsFrom(node: AnyStateNode): ChartTransition[] {
  const groups: (readonly AnyTransitionDefinition[])[] = [node.always ?? [], ...node.transitions.values()];
  const own = groups.flatMap((group) =>
    group.map(({ eventType, target, guard, actions }, order): ChartTransition => {
      const after = /^xstate\.after\.([^.]+)\./.exec(eventType)?.[1];
      return {
        source: node.path.join("."),
        target: target?.[0]?.path.join("."),
        event: after || eventType === "" ? undefined : eventType,
        after,
        guard: guard ? (namesOf([guard])[0] ?? "unnamed") : undefined,
        isFallback: !guard && order > 0,
        actions: namesOf(actions),
      };
    }),
  );
  return [...own, ...Object.values<AnyStateNode>(node.states).flatMap(transitionsFrom)];
}

/** Leaves out the actions by which XState itself starts and cancels a timeout. */
function namesOf(references: readonly unknown[]): string[] {
  return references
    .map((reference) => (typeof reference === "string" ? reference : (reference as { type?: string }).type))
    .filter((name): name is string => name !== undefined && !name.startsWith("xstate."));
}

export function allStates(states: readonly ChartState[]): ChartState[] {
  return states.flatMap((state) => [state, ...allStates(state.states)]);
}

export function hasRootTransitions({ transitions }: Chart): boolean {
  return transitions.some(({ source }) => source === "");
}

/** Whether `state` is `ancestor` or lies inside it. Every state lies inside the root, whose id is empty. */
export function isWithin(state: string, ancestor: string): boolean {
  return ancestor === "" || state === ancestor || state.startsWith(`${ancestor}.`);
}

/** What takes a transition, as the words of `event [guard]`. */
export function triggerOf({ timeouts }: Chart, { event, after, guard, isFallback }: ChartTransition): string[] {
  const timeout = after && `after ${after} (${(timeouts[after] ?? Number(after)) / 1000} s)`;
  const words = [event, timeout, guard && `[${guard}]`, isFallback && "[else]"];
  return words.filter((word) => typeof word === "string");
}

export function effectOf({ actions }: ChartTransition): string[] {
  return actions.length > 0 ? [`/ ${actions.join(", ")}`] : [];
}

/** What happens in a state without leaving it. The root's id is empty. */
export function reactionsOf(chart: Chart, id: string): string[] {
  const entry = allStates(chart.states).find((state) => state.id === id)?.entry ?? [];
  return [
    ...(entry.length > 0 ? [`entry / ${entry.join(", ")}`] : []),
    ...chart.transitions
      .filter(({ source, target }) => source === id && target === undefined)
      .map((transition) => [...triggerOf(chart, transition), ...effectOf(transition)].join(" ")),
  ];
}
