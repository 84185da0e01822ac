import { type SealedBatch, sealBatch } from "../src/log/chain.ts";
import type { CoordinatorPorts, Pending } from "./coordinator-context.ts";

// The time of day is read only here, by effects, and reaches the machine only as the commit of a `sealed` event.

const planningSinceMs = new WeakMap<CoordinatorPorts, number>();

export function startStopwatch(ports: CoordinatorPorts): void {
  if (ports.nowMs) planningSinceMs.set(ports, ports.nowMs());
}

export function sealWithStamps(ports: CoordinatorPorts, { after, events, refused, wasPlanned }: Pending): SealedBatch {
  const [nowMs, sinceMs] = [ports.nowMs?.(), planningSinceMs.get(ports)];
  const isTimed = nowMs !== undefined && sinceMs !== undefined && wasPlanned;
  const planningMs = isTimed ? Number((nowMs - sinceMs).toFixed(3)) : undefined;
  return sealBatch(
    after,
    events,
    { at: nowMs === undefined ? undefined : Math.round(nowMs), planningMs, refused },
    ports.digest,
  );
}
