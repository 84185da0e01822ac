import { neighbourOf } from "../../grid.ts";
import type { MissionSettings } from "../../log/events.ts";
import { CellState, View, type ViewEditor } from "../../view.ts";
import { Doubt, type Knowledge, priorOf, type Sighting, transitOf } from "./layers.ts";

/** New knowledge after the changes that `change` makes. `needsLayers` sets what was sensed apart from the view. */
export function editKnowledge(
  before: Knowledge,
  settings: MissionSettings,
  needsLayers: boolean,
  change: (editor: KnowledgeEditor) => void,
): Knowledge {
  let { sensed, doubts, sightings } = before;
  if (needsLayers) sensed ??= withoutKeepOuts(before.view);
  const view = before.view.edit((viewEditor) => {
    doubts = doubts.edit((doubtEditor) => {
      const apply = (sensedEditor: ViewEditor): void => {
        const editor = new KnowledgeEditor(settings, viewEditor, sensedEditor, doubtEditor, sightings);
        change(editor);
        sightings = editor.sightings;
      };
      if (sensed) sensed = sensed.edit(apply);
      else apply(viewEditor);
    });
  });
  return { view, doubts, ...(sensed && { sensed }), ...(sightings && { sightings }) };
}

function withoutKeepOuts(view: View): View {
  return View.unexplored(view).edit((editor) => {
    view.cells().forEach((state, cell) => {
      if (state !== CellState.keptOut) editor.set(cell, state as CellState);
    });
  });
}

/** The rules by which sightings and operators change what is known. Sightings give the same result in any order. */
export class KnowledgeEditor {
  /** Something was covered or confirmed, so the mission is getting somewhere. */
  hasGained = false;
  readonly view: ViewEditor;
  readonly sensed: ViewEditor;
  readonly #settings: MissionSettings;
  readonly #doubts: ViewEditor;
  readonly #prior: Readonly<Uint8Array> | undefined;
  readonly #transit: Readonly<Uint8Array> | undefined;
  #dated: readonly Sighting[];
  #undated: number[];

  constructor(
    settings: MissionSettings,
    view: ViewEditor,
    sensed: ViewEditor,
    doubts: ViewEditor,
    sightings: readonly Sighting[] = [],
  ) {
    this.view = view;
    this.sensed = sensed;
    this.#settings = settings;
    this.#doubts = doubts;
    this.#prior = priorOf(settings);
    this.#transit = transitOf(settings);
    const last = sightings.at(-1);
    const isOpen = last !== undefined && last.clockMs === undefined;
    this.#dated = isOpen ? sightings.slice(0, -1) : sightings;
    this.#undated = isOpen ? [...last.cells] : [];
  }

  get sightings(): readonly Sighting[] | undefined {
    if (!this.#settings.recheck) return undefined;
    return this.#undated.length > 0 ? [...this.#dated, { cells: this.#undated }] : this.#dated;
  }

  /** Covered beats free and free beats obstacle, because an obstacle may have been a robot or a passer-by. */
  sight(cell: number, state: CellState): void {
    const { view, sensed } = this;
    if (view.cells[cell] === CellState.keptOut) return;
    if (this.#prior && view.cells[cell] === CellState.unexplored) this.#reveal(cell);
    const before = sensed.cells[cell];
    if (state === CellState.obstacle && before <= state && this.#prior?.[cell] !== state) this.#doubt(cell);
    if (state > before && before === CellState.obstacle) this.#doubts.set(cell, Doubt.none);
    if (state <= before && state !== CellState.covered) return;
    if (state === CellState.covered && (before !== state || view.cells[cell] !== state)) this.hasGained = true;
    sensed.set(cell, state);
    view.set(cell, this.#shown(cell, state));
  }

  /** Takes back an obstacle where the prior has none, since it may have been a robot that will never say so. */
  forgetObstacle(cell: number): void {
    if (this.#prior?.[cell] !== CellState.goal || this.view.cells[cell] !== CellState.obstacle) return;
    this.sensed.set(cell, CellState.unexplored);
    this.#doubts.set(cell, Doubt.none);
    this.view.set(cell, this.#shown(cell, CellState.goal));
  }

  /** Dates the new doubts, and makes those due that no robot can sense any more before `earliestSensingMs`. */
  advanceClock(clockMs: number, earliestSensingMs: number): void {
    if (this.#undated.length > 0) this.#dated = [...this.#dated, { cells: this.#undated, clockMs }];
    this.#undated = [];
    const isDue = (sighting: Sighting): boolean => dueAtMs(this.#settings, sighting) <= earliestSensingMs;
    for (const { cells } of this.#dated.filter(isDue)) {
      for (const cell of cells) if (this.#doubts.cells[cell] === Doubt.seenOnce) this.#doubts.set(cell, Doubt.due);
    }
    this.#dated = this.#dated.filter((sighting) => !isDue(sighting));
  }

  lift(cell: number): void {
    if (this.view.cells[cell] !== CellState.keptOut) return;
    const sensed = this.sensed.cells[cell] as CellState;
    const believed = sensed || ((this.#prior?.[cell] ?? sensed) as CellState);
    this.view.set(cell, this.#shown(cell, believed));
    // Nothing was noted of a cell while it was off limits, so robots must come by again.
    for (const near of [0, 1, 2, 3].map((side) => neighbourOf(this.#settings, cell, side))) {
      if (this.#overlooks(near, cell)) this.view.set(near, CellState.goal);
      if (this.#overlooks(cell, near)) this.view.set(cell, CellState.goal);
    }
  }

  reopen(cell: number): void {
    if (this.view.cells[cell] === CellState.covered && !this.#transit?.[cell]) this.view.set(cell, CellState.goal);
  }

  /** Whether `lookout` is covered, and yet `cell` beside it has never been sensed and is not to be visited. */
  #overlooks(lookout: number, cell: number): boolean {
    const [believed, sensed] = [this.view.cells, this.sensed.cells];
    const isUnseen =
      sensed[cell] === CellState.unexplored &&
      (believed[cell] === CellState.unexplored || believed[cell] === CellState.obstacle);
    return isUnseen && sensed[lookout] === CellState.covered && believed[lookout] === CellState.covered;
  }

  #shown(cell: number, state: CellState): CellState {
    return state === CellState.goal && this.#transit?.[cell] ? CellState.covered : state;
  }

  #doubt(cell: number): void {
    const doubt = this.#doubts.cells[cell];
    if (doubt === Doubt.none) {
      this.#doubts.set(cell, Doubt.seenOnce);
      if (this.#settings.recheck) this.#undated.push(cell);
    } else if (doubt === Doubt.due || !this.#settings.recheck) {
      this.#doubts.set(cell, Doubt.confirmed);
      this.hasGained ||= doubt === Doubt.due;
    }
  }

  /** Shows the free cells of the prior that are connected to `start`. Those that are cut off are nobody's work. */
  #reveal(start: number): void {
    const open = [start];
    for (let cell = open.pop(); cell !== undefined; cell = open.pop()) {
      if (this.#prior?.[cell] !== CellState.goal || this.view.cells[cell] !== CellState.unexplored) continue;
      this.view.set(cell, this.#shown(cell, CellState.goal));
      for (let side = 0; side < 4; side++) open.push(neighbourOf(this.#settings, cell, side));
    }
  }
}

/** Just past the wait, since a coordinator's clock is up to a tick behind when it dates a sighting. */
export function dueAtMs({ recheck }: MissionSettings, { clockMs = 0 }: Sighting): number {
  return clockMs + Math.ceil(1000 * (recheck?.afterSeconds ?? 0)) + 1;
}
