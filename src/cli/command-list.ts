import type { Command } from "./command";

export interface CommandEntry {
  readonly name: string;
  /** One line for `subgraft --help`. */
  readonly summary: string;
  /** A command's code is loaded only when it is called, so that each pays for itself alone. */
  readonly load: () => Promise<Command>;
}

export const commandList: readonly CommandEntry[] = [
  // Commands are listed in the order of `subgraft --help`.
];
