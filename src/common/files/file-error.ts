import { codeOf, messageOf } from "../command-errors";

const reasons: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EEXIST: "a part of its path is a file, not a folder",
  EISDIR: "it is a folder, not a file",
  ENOENT: "there is no such file",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of its path is a file, not a folder",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
};

/** Why a file could not be read or written, as the end of a sentence. */
export function describeFileError(error: unknown): string {
  return reasons[codeOf(error) ?? ""] ?? messageOf(error);
}
