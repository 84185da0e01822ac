import type { areaCommands, ControlRequest } from "../../../../machines/protocol.ts";
import type { Cell } from "../../../../src/grid.ts";
import { keyHeader } from "../../page-messages.ts";
import { withStorage } from "../storage.ts";

export type AreaCommand = (typeof areaCommands)[number];
type WithoutMission<Request> = Request extends unknown ? Omit<Request, "mission"> : never;
export type Command = WithoutMission<ControlRequest>;

interface OperatorState {
  /** The command whose area is being drawn on the map, and its corners so far. */
  readonly drawing?: AreaCommand;
  readonly corners?: readonly [Cell, Cell];
  /** The command that waits for a yes. */
  readonly asking?: Command;
  readonly answer?: {
    readonly command: Command;
    readonly status: "sent" | "done" | "failed";
    readonly reason?: string;
  };
}

const storageKey = "covey-key";

/** The commands of a live mission's operator, from the first click to the coordinator's answer. */
export class Operator {
  state: OperatorState = {};
  #key = withStorage(() => sessionStorage.getItem(storageKey)) ?? undefined;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get hasKey(): boolean {
    return this.#key !== undefined;
  }

  /** The key is kept by this tab alone, so that a link that is copied from it gives no control. */
  takeKey(hash: string): void {
    const key = new URLSearchParams(hash.slice(1)).get("key");
    if (!key || !/^\w+$/.test(key)) return;
    this.#key = key;
    withStorage(() => sessionStorage.setItem(storageKey, key));
  }

  set(state: OperatorState): void {
    this.state = state;
    this.#onChange();
  }

  async send(command: Command, mission: string): Promise<void> {
    const sent = { command, status: "sent" } as const;
    this.set({ answer: sent });
    const request = {
      method: "POST",
      headers: { "content-type": "application/json", [keyHeader]: this.#key ?? "" },
      body: JSON.stringify({ ...command, mission }),
      // Under the page's own policy, some browsers would send its origin as "null".
      referrerPolicy: "same-origin",
    } as const;
    const reason = await fetch("command", request)
      .then((response) => (response.ok ? undefined : response.text()))
      .catch(() => "The inspector's server did not answer. The events tell whether the command arrived.");
    // A failure is shown even if another command has been sent since.
    if (reason === undefined && this.state.answer !== sent) return;
    this.set({ ...this.state, answer: { command, status: reason === undefined ? "done" : "failed", reason } });
  }
}
