import type { Finding } from "../feed-messages.ts";
import { type Link, parseLink } from "../model/link.ts";
import type { Position } from "../model/recording.ts";
import type { Session } from "./session.ts";

/** In steps a second. */
export const speeds = [1, 2, 5, 10, 30, 60, 120];

export interface Choices extends Link {
  readonly playing: boolean;
  readonly speed: number;
  readonly showsPaths: boolean;
  readonly showsHindsight: boolean;
  readonly showsHelp: boolean;
  readonly expandsLanes: boolean;
  /** Counts the requests to bring the selected robot into view. */
  readonly reveals: number;
}

/** What the user has chosen, and every way to change it. */
export class Controls {
  choices: Choices;
  readonly #session: Session;
  readonly #onChange: () => void;
  /** While following, the step on show, which glides toward the latest. */
  #followedStep = 0;

  constructor(session: Session, link: Link, onChange: () => void) {
    this.#session = session;
    this.#onChange = onChange;
    const shown = { showsPaths: true, showsHindsight: true, showsHelp: false, expandsLanes: false };
    this.choices = { ...link, ...shown, playing: false, speed: 10, reveals: 0 };
  }

  get isFollowing(): boolean {
    return this.#session.live && !this.choices.position;
  }

  /** The moment on show: the chosen one, or the nearest that has been loaded. */
  get position(): Position {
    return this.#session.recording.positionAt(this.step);
  }

  get step(): number {
    const { position } = this.choices;
    if (position) return this.#session.recording.stepOf(position);
    return this.isFollowing ? this.#followedStep : 0;
  }

  set(changes: Partial<Choices>): void {
    this.choices = { ...this.choices, ...changes };
    this.#onChange();
  }

  openLink(hash: string): void {
    this.set({ ...parseLink(hash), playing: false });
  }

  goTo(position: Position, changes: Partial<Choices> = {}): void {
    this.set({ position, playing: false, beat: undefined, ...changes });
  }

  goToStep(step: number): void {
    this.goTo(this.#session.recording.positionAt(Math.round(step)));
  }

  stepBy(steps: number): void {
    this.goToStep((steps > 0 ? Math.floor(this.step) : Math.ceil(this.step)) + steps);
  }

  /** Going back from within a horizon goes to its start first. */
  horizonBy(horizons: 1 | -1): void {
    const { horizon, offset } = this.position;
    const { recording } = this.#session;
    const target = horizons < 0 && offset > 0 ? horizon : horizon + horizons;
    this.goToStep(target > recording.last.number ? recording.steps : recording.horizon(target).firstStep);
  }

  togglePlaying(): void {
    const { recording, closed } = this.#session;
    if (this.choices.playing || (this.isFollowing && !closed)) this.goToStep(this.step);
    else this.goTo(recording.positionAt(closed && this.step >= recording.steps ? 0 : this.step), { playing: true });
  }

  changeSpeed(notches: number): void {
    this.set({ speed: speeds[speeds.indexOf(this.choices.speed) + notches] ?? this.choices.speed });
  }

  follow(): void {
    this.#followedStep = this.step;
    this.set({ position: undefined, playing: false, beat: undefined });
  }

  /** `reveals` also moves the map, for a robot that was not chosen on it. */
  select(robot: number | undefined, reveals = false): void {
    this.set({ robot, beat: undefined, reveals: this.choices.reveals + (reveals ? 1 : 0) });
  }

  selectNext(direction: 1 | -1): void {
    const { robots } = this.#session.recording.settings;
    const from = this.choices.robot ?? (direction > 0 ? -1 : 0);
    this.select((from + direction + robots) % robots, true);
  }

  show({ horizon, offset = 0, robot }: Finding): void {
    this.goTo({ horizon, offset }, { panel: "findings" });
    if (robot !== undefined) this.select(robot, true);
  }

  /** Wraps around at either end. */
  showNextFinding(direction: 1 | -1): void {
    const { findings, recording } = this.#session;
    const ordered = direction > 0 ? findings : findings.toReversed();
    const isAhead = ({ horizon, offset = 0 }: Finding): boolean =>
      direction * (recording.stepOf({ horizon, offset }) - this.step) > 0;
    const finding = ordered.find(isAhead) ?? ordered[0];
    if (finding) this.show(finding);
  }

  /** Moves time on by a frame. Returns whether another frame is needed. */
  advance(seconds: number): boolean {
    const { recording, closed, live } = this.#session;
    if (this.isFollowing) {
      const behind = recording.last.firstStep - this.#followedStep;
      const glide = Math.max(behind * 8, 4) * seconds;
      this.#followedStep = glide < behind && behind < 50 ? this.#followedStep + glide : recording.last.firstStep;
      return this.#followedStep < recording.last.firstStep;
    }
    if (!this.choices.playing) return false;
    const step = this.step + seconds * this.choices.speed;
    const hasEnded = step >= recording.steps && closed;
    this.choices = { ...this.choices, position: recording.positionAt(step), playing: !hasEnded };
    if (live && !closed && step >= recording.steps) this.follow();
    return !hasEnded;
  }
}

/** Whether two things side by side can both be read. */
export function isWide(): boolean {
  return innerWidth >= 1500;
}

export function stageOf({ choices }: Controls): NonNullable<Link["stage"]> {
  return choices.stage ?? (isWide() ? "split" : "map");
}
