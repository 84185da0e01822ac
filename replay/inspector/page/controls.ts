import type { Position } from "../model/horizon.ts";
import { type Link, parseLink } from "../model/link.ts";
import type { TimeUnit } from "../model/timekeeper.ts";
import type { Finding } from "../page-messages.ts";
import type { Session } from "./session.ts";

/** In units of the timeline a second. */
export const speeds: Readonly<Record<TimeUnit, readonly number[]>> = {
  steps: [1, 2, 5, 10, 30, 60, 120],
  seconds: [0.1, 0.5, 1, 2, 5, 10, 30, 60, 120],
};

export interface Choices extends Link {
  readonly playing: boolean;
  readonly speed?: number;
  readonly showsPaths: boolean;
  readonly showsHindsight: boolean;
  readonly showsHelp: boolean;
  readonly expandsLanes: boolean;
  /** Counts the requests to bring the selected robot into view. */
  readonly reveals: number;
}

/** What the user has chosen, and every way to change it. None of this reaches a mission. */
export class Controls {
  choices: Choices;
  /** One mission, or two that share the timeline. */
  readonly #sessions: readonly Session[];
  readonly #onChange: () => void;
  /** While following, the time on show, which glides toward the latest. */
  #followedTime = 0;

  constructor(sessions: readonly Session[], link: Link, onChange: () => void) {
    this.#sessions = sessions;
    this.#onChange = onChange;
    const shown = { showsPaths: true, showsHindsight: true, showsHelp: false, expandsLanes: false };
    this.choices = { ...link, ...shown, playing: false, reveals: 0 };
  }

  /** The mission that the panels and the position are about. */
  get session(): Session {
    return (this.choices.side === "b" && this.#sessions[1]) || this.#sessions[0];
  }

  get isFollowing(): boolean {
    return this.session.opening.live && !this.choices.position;
  }

  get duration(): number {
    return Math.max(...this.#sessions.map(({ recording }) => recording.duration));
  }

  get speed(): number {
    return this.choices.speed ?? (this.session.recording.unit === "steps" ? 10 : 1);
  }

  /** The moment on show: the chosen one, or the nearest that has been loaded. */
  get position(): Position {
    const [{ position }, { recording }] = [this.choices, this.session];
    const horizon = position && recording.horizons[position.horizon - 1];
    // Horizons of a continuous mission can share a time.
    const isWithin = horizon && position.offset <= 0;
    return isWithin ? position : recording.positionAt(this.time);
  }

  /** It runs on past the end of the shorter of two missions. */
  get time(): number {
    const [{ position }, { recording }] = [this.choices, this.session];
    if (!position) return this.isFollowing ? this.#followedTime : 0;
    const isInLast = position.horizon === recording.last.number;
    return isInLast ? Math.min(recording.last.start + position.offset, this.duration) : recording.timeOf(position);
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

  goToTime(time: number, changes?: Partial<Choices>): void {
    this.goTo(this.#positionAt(this.session.recording.unit === "steps" ? Math.round(time) : time), changes);
  }

  /** By whole steps, or whole seconds. */
  stepBy(steps: number): void {
    this.goToTime((steps > 0 ? Math.floor(this.time + 1e-6) : Math.ceil(this.time - 1e-6)) + steps);
  }

  /** Going back from within a horizon goes to its start first. */
  horizonBy(horizons: 1 | -1): void {
    const { horizon, offset } = this.position;
    const target = Math.max(1, horizons < 0 && offset > 0 ? horizon : horizon + horizons);
    if (target > this.session.recording.last.number) this.goToTime(this.duration);
    else this.goTo({ horizon: target, offset: 0 });
  }

  chooseSide(side: Link["side"]): void {
    if (side === (this.choices.side ?? "a")) return;
    const { time } = this;
    this.set({ side, event: undefined });
    this.goTo(this.#positionAt(time), { playing: this.choices.playing });
  }

  togglePlaying(): void {
    const { closed } = this.session;
    if (this.choices.playing || (this.isFollowing && !closed)) this.goToTime(this.time);
    else this.goTo(this.#positionAt(closed && this.time >= this.duration ? 0 : this.time), { playing: true });
  }

  changeSpeed(notches: number): void {
    const offered = speeds[this.session.recording.unit];
    this.set({ speed: offered[offered.indexOf(this.speed) + notches] ?? this.speed });
  }

  follow(): void {
    this.#followedTime = this.time;
    this.set({ position: undefined, playing: false, beat: undefined });
  }

  /** `reveals` also moves the map, for a robot that was not chosen on it. */
  select(robot: number | undefined, reveals = false): void {
    this.set({ robot, beat: undefined, reveals: this.choices.reveals + (reveals ? 1 : 0) });
  }

  selectNext(direction: 1 | -1): void {
    const robots = this.session.recording.latest.robots.length;
    const from = this.choices.robot ?? (direction > 0 ? -1 : 0);
    this.select((from + direction + robots) % robots, true);
  }

  show({ horizon, offset = 0, robot }: Finding): void {
    this.goTo({ horizon, offset }, { panel: "findings" });
    if (robot !== undefined) this.select(robot, true);
  }

  /** Wraps around at either end. */
  showNextFinding(direction: 1 | -1): void {
    const [{ findings }, here] = [this.session, this.position];
    const ordered = direction > 0 ? findings : findings.toReversed();
    const isAhead = ({ horizon, offset = 0 }: Finding): boolean =>
      direction * (horizon - here.horizon || offset - here.offset) > 0;
    const finding = ordered.find(isAhead) ?? ordered[0];
    if (finding) this.show(finding);
  }

  /** Moves time on by a frame. Returns whether another frame is needed. */
  advance(seconds: number): boolean {
    const { recording, isUnderWay } = this.session;
    if (this.isFollowing) {
      const behind = recording.last.start - this.#followedTime;
      const glide = (recording.unit === "steps" ? Math.max(behind * 8, 4) : Math.max(behind, 1)) * seconds;
      this.#followedTime = glide < behind && behind < 50 ? this.#followedTime + glide : recording.last.start;
      return this.#followedTime < recording.last.start;
    }
    if (!this.choices.playing) return false;
    const time = this.time + seconds * this.speed;
    const hasEnded = time >= this.duration && this.#sessions.every(({ closed }) => closed);
    this.choices = { ...this.choices, position: this.#positionAt(time), playing: !hasEnded };
    if (isUnderWay && time >= this.duration) this.follow();
    return !hasEnded;
  }

  #positionAt(time: number): Position {
    const { recording } = this.session;
    const { horizon } = recording.positionAt(time);
    return { horizon, offset: Math.max(0, Math.min(time, this.duration) - recording.horizon(horizon).start) };
  }
}

/** Whether two things side by side can both be read. */
export function isWide(): boolean {
  return innerWidth >= 1500;
}

export function stageOf({ choices, session }: Controls): NonNullable<Link["stage"]> {
  return choices.stage ?? (isWide() && !session.opening.hasBeside ? "split" : "map");
}
