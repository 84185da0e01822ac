import { DiscardPolicy, RetentionPolicy, StorageType, type StreamConfig } from "nats";

/** What a stream that Covey creates has beyond the server's defaults, which set no limit. */
export const keepsAll = { discard: DiscardPolicy.New, deny_delete: true, deny_purge: true, storage: StorageType.File };

/** The settings of a stream under which it would drop or refuse a part of the log, each with its value. */
export function lossySettings(config: StreamConfig, subject: string, partBytes: number): string[] {
  const { subjects = [], max_bytes, max_msg_size, retention, storage } = config;
  const { persist_mode } = config as { persist_mode?: string };
  const headerBytes = 256;
  const findings = [
    config.max_msgs > 0 && `max_msgs ${config.max_msgs}`,
    config.max_msgs_per_subject > 0 && `max_msgs_per_subject ${config.max_msgs_per_subject}`,
    config.max_age > 0 && `max_age ${config.max_age / 1e9} s`,
    // With "new" a full stream loses nothing, and some accounts demand a size.
    max_bytes > 0 && config.discard !== DiscardPolicy.New && `max_bytes ${max_bytes} and discard ${config.discard}`,
    max_msg_size > 0 && max_msg_size < partBytes + headerBytes && `max_msg_size ${max_msg_size}`,
    retention !== RetentionPolicy.Limits && `retention ${retention}`,
    storage !== StorageType.File && `storage ${storage}`,
    persist_mode === "async" && "persist_mode async",
    config.no_ack && "no_ack",
    config.sealed && "sealed",
    config.mirror && "a mirror",
    config.sources?.length && "sources",
    !config.mirror && subjects.join() !== subject && `subjects ${subjects.join(" ")} in place of ${subject}`,
  ];
  return findings.filter((finding) => typeof finding === "string");
}
