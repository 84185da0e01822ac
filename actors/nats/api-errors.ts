import { ErrorCode, type NatsError } from "nats";
import { messageOf } from "../../src/errors.ts";

/** JetStream's `err_code`s that Covey acts on. */
export const apiErrors = {
  needsCluster: 10074,
  streamExists: 10058,
  streamNotFound: 10059,
  messageNotFound: 10037,
  noJetStream: [10039, 10076],
};

const deleteOne = 'delete an old mission with "covey missions --delete ID"';
const fullStore = `its store is full: ${deleteOne}, or raise the server's max_file_store`;
const fullAccount = `the account is at its limit: ${deleteOne}, or raise the limit`;
const failingDisk = "its disk may be full or failing: see the server's messages";

/** Refusals that last until somebody acts, by `err_code`. */
const remedies: Readonly<Record<number, string>> = {
  10002: fullAccount,
  10023: fullStore,
  10027: fullAccount,
  10047: fullStore,
  10049: failingDisk,
  10054: "raise the stream's max_msg_size",
  10065: "another stream takes this mission's subjects: narrow its subjects, or delete it",
  10077: `the stream is at its own limit, which you can raise, or ${failingDisk}`,
  10109: "the stream is sealed, so this mission cannot go on",
  10113: "create the stream yourself, with max_bytes and discard: new",
};

export function apiCodeOf(error: unknown): number | undefined {
  return (error as NatsError).api_error?.err_code;
}

/** What to do about an error, if waiting will not mend it. */
export function remedyFor(error: unknown): string | undefined {
  return remedies[apiCodeOf(error) ?? 0];
}

/** The client's message is often a bare code, such as "503". */
export function causeOf(error: unknown): string {
  const { code, api_error } = error as NatsError;
  if (api_error) return api_error.description;
  if (code === ErrorCode.NoResponders) return "JetStream is not running there, as after its disk was full";
  if (code === ErrorCode.Timeout) return "no answer: the server is down or frozen, or its disk is full";
  return messageOf(error);
}
