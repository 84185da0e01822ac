import { InputError } from "../src/errors.ts";
import { misfitOf, packedRows, packView, unpackView } from "../src/log/packed-rows.ts";
import type { MissionState } from "../src/mission/state.ts";
import { View } from "../src/view.ts";

const snapshotFormat = 1;

/** A state as JSON text. Folding the rest of a log into `restoreSnapshot` of it equals folding the whole log. */
export function takeSnapshot(state: MissionState): string {
  return JSON.stringify({
    type: "covey-snapshot",
    format: snapshotFormat,
    state: {
      ...state,
      view: packView(state.view),
      doubts: packView(state.doubts),
      sensed: state.sensed && packView(state.sensed),
    },
  });
}

/** A snapshot is a cache of a log, and is trusted like one: only its outline is checked. */
export function restoreSnapshot(text: string): MissionState {
  const { type, format, state } = parseOrNothing(text) ?? {};
  if (type === "covey-snapshot" && format !== snapshotFormat) {
    throw new InputError(`this snapshot has format ${format}, but this Covey reads format ${snapshotFormat}`);
  }
  const rows = packedRows.safeParse(state?.view);
  if (type !== "covey-snapshot" || !state?.settings || !rows.success)
    throw new InputError("this is not a Covey snapshot");
  const misfit = misfitOf(rows.data, state.settings);
  if (misfit) throw new InputError(`this snapshot is damaged: ${misfit}`);
  const layer = (value: unknown): View | undefined => {
    const packed = packedRows.safeParse(value).data;
    if (value !== undefined && (!packed || misfitOf(packed, state.settings)))
      throw new InputError("this snapshot is damaged");
    return packed && unpackView(packed);
  };
  // The first release's snapshots have neither doubts nor a last gain.
  const doubts = layer(state.doubts) ?? View.unexplored(state.settings);
  return {
    ...state,
    stepsAtLastGain: state.stepsAtLastGain ?? state.steps,
    view: unpackView(rows.data),
    doubts,
    ...(state.sensed && { sensed: layer(state.sensed) }),
  };
}

function parseOrNothing(text: string): { type?: unknown; format?: unknown; state?: MissionState } | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
