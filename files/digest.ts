import { createHash } from "node:crypto";
import type { Digest } from "../src/log/chain.ts";

/** Node's own SHA-256, for the hash chain of a log. */
export const nativeDigest: Digest = (text) => createHash("sha256").update(text).digest("hex");
