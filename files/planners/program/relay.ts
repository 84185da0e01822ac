// The thread that stands between a `RelayLink` and its program.
import { workerData } from "node:worker_threads";
import { messageOf } from "../../../src/errors.ts";
import { onInterrupt } from "./process-group.ts";
import type { RelayData, RelayOrder, RelayReply } from "./relay-link.ts";
import { RunningProgram } from "./running-program.ts";

const { port, replied }: RelayData = workerData;
let program: RunningProgram | undefined;

async function carryOut(order: RelayOrder): Promise<string> {
  if ("stop" in order) program?.kill();
  else if ("start" in order) program = new RunningProgram(order.start);
  else program?.send(order.ask);
  return "stop" in order || !program ? "" : program.nextLine();
}

// The first Ctrl-C lets a slow answer come in, so that the mission stops in good order.
let interrupts = 0;
onInterrupt(() => {
  if (++interrupts > 1) program?.giveUp("it had not answered by the second Ctrl-C");
});

port.on("message", async (order: RelayOrder) => {
  const reply: RelayReply = await carryOut(order).then(
    (line) => ({ line }),
    (error: unknown) => ({ failure: messageOf(error) }),
  );
  port.postMessage(reply);
  Atomics.store(replied, 0, 1);
  Atomics.notify(replied, 0);
});
