import { castDraft, type Draft, Immer } from "immer";
import type { Cell } from "../src/grid.ts";
import type { ViewReported } from "../src/log/events.ts";
import type { MissionState, RobotState } from "../src/mission/state.ts";
import type { Traffic } from "../src/mission/traffic.ts";
import { type MembershipEvent, type Phase, phaseAfter, phases } from "./membership.ts";
import type { Order, OrderBody, RefusalReason, Report, ReportOf } from "./protocol.ts";
import type { Refusal } from "./view-check.ts";

export interface Loss {
  readonly reason: string;
  /** Without them, it may be anywhere on the rest of its path, as it can have moved unheard. */
  readonly cells?: readonly Cell[];
}

/** The coordinator's contact with one robot. Times are in ticks. */
export interface Member {
  readonly phase: Phase;
  readonly heardAt: number;
  readonly orderedAt: number;
  /** The moves of its present path that it has reported, and those that it may make. */
  readonly done: number;
  readonly cleared: number;
  readonly isStopping: boolean;
  /** Its last view has been taken, so a copy of that is no fault. */
  readonly hasReported: boolean;
  readonly isAheadOfLog?: true;
  /** Once it has been taken away, a join must be of that horizon or later, and of the last session that was asked to look. */
  readonly sinceGone?: { readonly horizon: number; readonly session?: string };
  /** These three wait to become events. */
  readonly view?: ViewReported;
  readonly loss?: Loss;
  readonly join?: ReportOf<"join">;
  readonly bye?: ReportOf<"bye">;
}

/** All that the coordinator knows beside the log. None of it must survive a crash: robots repeat their answers. */
export interface Roster {
  readonly members: readonly Member[];
  readonly counts: Readonly<Record<Phase, number>>;
  /** The robots with a view, a loss or a join that is not an event yet. */
  readonly news: number;
  /** Each of them is listed here, so that settling need not look at the rest of the fleet. */
  readonly newsFrom: readonly number[];
  readonly traffic: Traffic;
  /** In lockstep: something went against the plan, so no more moves are cleared. */
  readonly isDisrupted: boolean;
  /** Counted since the last commit. */
  readonly refusals: Readonly<Partial<Record<RefusalReason, number>>>;
  /** Ticks for which the log answered. Silence is measured in these, so a silent server loses no robot. */
  readonly ticks: number;
  /** The tick of the last news, for the waits that have no single robot to watch. */
  readonly waitingSince: number;
  /** The tick of the last inputs. A pause and its end are none, so the time between them counts as idle. */
  readonly restingSince: number;
  /** The tick of the last order to set off, or word of a move. */
  readonly movedAt: number;
  /** For how long copters have been held up since the last inputs, as counted up to a tick. */
  readonly holdUp?: { readonly heldMs: number; readonly countedAt: number };
}

export const emptyRoster: Roster = {
  members: [],
  counts: Object.fromEntries(phases.map((phase) => [phase, 0])) as Roster["counts"],
  news: 0,
  newsFrom: [],
  traffic: [],
  isDisrupted: false,
  refusals: {},
  ticks: 0,
  waitingSince: 0,
  restingSince: 0,
  movedAt: 0,
};

export function isAwaited({ phase }: Member): boolean {
  return phase === "moving" || phase === "held";
}

export function awaitedCount({ counts }: Roster): number {
  return counts.moving + counts.held;
}

function hasNews({ view, loss, join }: Member): boolean {
  return (view ?? loss ?? join) !== undefined;
}

/** A member is copied several times a horizon, and a spread of what was itself spread is slow in Node 20. */
function copyOf(member: Member): { -readonly [Key in keyof Required<Member>]: Member[Key] } {
  return {
    phase: member.phase,
    heardAt: member.heardAt,
    orderedAt: member.orderedAt,
    done: member.done,
    cleared: member.cleared,
    isStopping: member.isStopping,
    hasReported: member.hasReported,
    isAheadOfLog: member.isAheadOfLog,
    sinceGone: member.sinceGone,
    view: member.view,
    loss: member.loss,
    join: member.join,
    bye: member.bye,
  };
}

/** Where the log alone puts a robot. */
export function phaseInLog({ presence, loss }: RobotState): Phase {
  if (presence === "lost") return loss?.cells.length ? "lost" : "gone";
  return presence === "present" ? "ready" : "absent";
}

const immer = new Immer({ autoFreeze: false });

/** The roster after `change`, and the orders to send. `mission` is as stored, and `next` has the batch in flight too. */
export function editRoster(
  roster: Roster,
  mission: MissionState,
  next: MissionState,
  change: (editor: RosterEditor) => void,
): { readonly roster: Roster; readonly orders: readonly Order[] } {
  const orders: Order[] = [];
  const edited = immer.produce(roster, (draft) => {
    const editor = new RosterEditor(roster, draft, mission, next, orders);
    change(editor);
    editor.seal();
  });
  return { roster: edited, orders };
}

/** A roster while one event changes it. */
export class RosterEditor {
  /** For all but what changes with every report, which is kept beside the draft, where it costs no proxy. */
  readonly roster: Draft<Roster>;
  readonly mission: MissionState;
  readonly next: MissionState;
  traffic: Traffic;
  readonly #before: Roster;
  readonly #orders: Order[];
  readonly #counts: Record<Phase, number>;
  #news: number;
  #newsFrom: number[] | undefined;
  #members: Member[] | undefined;

  constructor(before: Roster, draft: Draft<Roster>, mission: MissionState, next: MissionState, orders: Order[]) {
    this.roster = draft;
    this.mission = mission;
    this.next = next;
    this.traffic = before.traffic;
    this.#before = before;
    this.#orders = orders;
    this.#counts = { ...before.counts };
    this.#news = before.news;
  }

  get members(): readonly Member[] {
    return this.#members ?? this.#before.members;
  }

  /** The robots that have news, in order. The list begins anew, so the caller must make events of it all. */
  takeNews(): number[] {
    const ids = [...new Set(this.#newsFrom ?? this.#before.newsFrom)];
    this.#newsFrom = [];
    return ids.filter((id) => hasNews(this.members[id])).sort((first, second) => first - second);
  }

  /** Adds the robots that the mission has and the roster lacks. */
  enrol(): void {
    for (const robot of this.mission.robots.slice(this.members.length)) {
      const [phase, { ticks }] = [phaseInLog(robot), this.roster];
      this.#put(robot.id, {
        phase,
        heardAt: ticks,
        orderedAt: ticks,
        done: 0,
        cleared: 0,
        isStopping: false,
        hasReported: false,
      });
      this.#counts[phase]++;
    }
  }

  update(id: number, change: Partial<Omit<Member, "phase">>, event?: MembershipEvent): void {
    const before = this.members[id];
    const after = Object.assign(copyOf(before), change);
    if (event) after.phase = phaseAfter(before.phase, event);
    if (after.phase !== before.phase) {
      this.#counts[before.phase]--;
      this.#counts[after.phase]++;
    }
    if (hasNews(after) !== hasNews(before)) this.#news += hasNews(after) ? 1 : -1;
    if (hasNews(after) && !hasNews(before)) {
      this.#newsFrom ??= [...this.#before.newsFrom];
      this.#newsFrom.push(id);
    }
    this.#put(id, after);
  }

  hear(id: number): void {
    const { ticks } = this.roster;
    if (this.members[id].heardAt !== ticks) this.update(id, { heardAt: ticks });
  }

  order(id: number, body: OrderBody): void {
    const { ticks } = this.roster;
    if (this.members[id].orderedAt !== ticks) this.update(id, { orderedAt: ticks });
    const { session, order } = this.mission.robots[id];
    this.reply(
      { robot: id, session: session || "none" },
      body,
      isAwaited(this.members[id]) ? order?.horizon : undefined,
    );
  }

  reply(
    { robot, session }: Pick<Report, "robot" | "session">,
    body: OrderBody,
    horizon: number = this.mission.horizon,
  ): void {
    this.#orders.push({ mission: this.mission.settings.mission, robot, session, horizon, ...body });
  }

  count(reason: RefusalReason): void {
    this.roster.refusals[reason] = (this.roster.refusals[reason] ?? 0) + 1;
  }

  refuse(report: Report, { reason, detail, final = false }: Refusal): void {
    this.count(reason);
    if (detail) this.reply(report, { type: "refused", reason: detail, final });
  }

  /** Immer looks for drafts in all that is put into one, which for a fleet's members would cost more than the rest. */
  seal(): void {
    if (this.#members) {
      this.roster.members = castDraft(Object.freeze(this.#members));
      this.roster.counts = Object.freeze(this.#counts);
      this.roster.news = this.#news;
    }
    if (this.#newsFrom) this.roster.newsFrom = castDraft(Object.freeze(this.#newsFrom));
    if (this.traffic !== this.#before.traffic) this.roster.traffic = castDraft(Object.freeze(this.traffic));
  }

  #put(id: number, member: Member): void {
    this.#members ??= [...this.#before.members];
    this.#members[id] = member;
  }
}
