import { messageOf } from "../src/errors.ts";

/** By Node's error code. `writing` is the cause where making a file fails for another reason than reading one. */
const causes: Readonly<Record<string, { readonly reading: string; readonly writing?: string }>> = {
  ENOENT: { reading: "there is no such file or folder", writing: "its folder does not exist" },
  ENOTDIR: { reading: "a part of this path is not a folder" },
  EISDIR: { reading: "this is a folder, not a file" },
  EEXIST: { reading: "this file exists already; give --force to replace it" },
  EACCES: { reading: "permission is denied" },
  EPERM: { reading: "permission is denied" },
  EROFS: { reading: "this file system is read-only" },
  ENOSPC: { reading: "the disk is full" },
  EDQUOT: { reading: "the disk quota is used up" },
  ELOOP: { reading: "its symbolic links form a loop" },
  ENAMETOOLONG: { reading: "this name is too long" },
};

/** Why a file operation failed, in plain words. */
export function fileFailure(error: unknown, action: "reading" | "writing" = "reading"): string {
  const cause = causes[(error as NodeJS.ErrnoException).code ?? ""];
  return cause?.[action] ?? cause?.reading ?? messageOf(error);
}
