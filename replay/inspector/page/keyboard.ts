import { layers, panels, sides, stages } from "../model/link.ts";
import { type Controls, stageOf } from "./controls.ts";
import type { Operator } from "./operator/operator.ts";
import type { Theme } from "./theme.ts";

interface Target {
  readonly controls: Controls;
  readonly operator: Operator;
  readonly theme: Theme;
}

interface Shortcut {
  /** As `KeyboardEvent.key` names them. */
  readonly keys: readonly string[];
  readonly label: string;
  /** Gets the index of the key that was pressed. Absent for keys that the map handles. */
  readonly act?: (target: Target, key: number) => void;
}

const backOrOn = (key: number): 1 | -1 => (key === 0 ? -1 : 1);

function after<Name>(names: readonly Name[], current: Name): Name {
  return names[(names.indexOf(current) + 1) % names.length];
}

export const shortcuts: readonly Shortcut[] = [
  { keys: [" "], label: "Play or pause the picture", act: ({ controls }) => controls.togglePlaying() },
  {
    keys: ["ArrowLeft", "ArrowRight"],
    label: "Previous or next horizon",
    act: ({ controls }, key) => controls.horizonBy(backOrOn(key)),
  },
  {
    keys: [",", "."],
    label: "A step or a second back or on",
    act: ({ controls }, key) => controls.stepBy(backOrOn(key)),
  },
  {
    keys: ["Home", "End"],
    label: "Start or end",
    act: ({ controls }, key) => controls.goToTime(key * controls.duration),
  },
  { keys: ["<", ">"], label: "Slower or faster", act: ({ controls }, key) => controls.changeSpeed(backOrOn(key)) },
  {
    keys: ["l"],
    label: "Follow the live mission",
    act: ({ controls }) => controls.session.opening.live && controls.follow(),
  },
  {
    keys: ["p", "n"],
    label: "Previous or next finding",
    act: ({ controls }, key) => controls.showNextFinding(backOrOn(key)),
  },
  { keys: ["[", "]"], label: "Previous or next robot", act: ({ controls }, key) => controls.selectNext(backOrOn(key)) },
  {
    keys: ["Escape"],
    label: "Select nothing",
    act({ controls, operator }): void {
      operator.set({});
      controls.set({ robot: undefined, event: undefined });
    },
  },
  { keys: ["+", "-", "0"], label: "Zoom the map in, out, or to fit" },
  { keys: ["w", "a", "s", "d"], label: "Pan the map" },
  {
    keys: ["v"],
    label: "Next layer of the map",
    act: ({ controls }) => controls.set({ layer: after(layers, controls.choices.layer ?? layers[0]) }),
  },
  {
    keys: ["m"],
    label: "Map, machines, or both",
    act: ({ controls }) => controls.set({ stage: after(stages, stageOf(controls)) }),
  },
  {
    keys: ["1", "2", "3", "4", "5", "6"],
    label: "The panels",
    act: ({ controls }, key) => controls.set({ panel: panels[key] }),
  },
  {
    keys: ["x"],
    label: "The other of two missions",
    act: ({ controls }) =>
      controls.session.opening.hasBeside && controls.chooseSide(after(sides, controls.choices.side ?? "a")),
  },
  { keys: ["t"], label: "Light or dark", act: ({ theme }) => theme.toggle() },
  { keys: ["?"], label: "These keys", act: ({ controls }) => controls.set({ showsHelp: true }) },
];

/** False for keys that belong to the browser, a field, a dialog, or the button that the keyboard has reached. */
export function isShortcut(event: KeyboardEvent): boolean {
  const target = event.target as Element;
  // Some layouts type brackets with AltGr, which reads as Ctrl and Alt.
  const isChord = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
  if (isChord || target.closest("input, select, dialog")) return false;
  return event.key !== " " || !target.matches("button, summary");
}

export function keyOf(event: KeyboardEvent): string {
  return event.key.length === 1 ? event.key.toLowerCase() : event.key;
}

export function handleKey(event: KeyboardEvent, target: Target): void {
  const shortcut = shortcuts.find(({ keys }) => keys.includes(keyOf(event)));
  if (!shortcut?.act || !isShortcut(event)) return;
  event.preventDefault();
  shortcut.act(target, shortcut.keys.indexOf(keyOf(event)));
}
