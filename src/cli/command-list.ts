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
  {
    name: "init",
    summary: "Write a new project of two subgraphs, with a test.",
    load: async () => (await import("./commands/init")).init,
  },
  {
    name: "dev",
    summary: "Serve the supergraph, and follow edits.",
    load: async () => (await import("./commands/dev")).dev,
  },
  {
    name: "build",
    summary: "Bundle a subgraph module, or any program, into one file for production.",
    load: async () => (await import("./commands/build")).build,
  },
  {
    name: "print",
    summary: "Print the schema of one subgraph module.",
    load: async () => (await import("./commands/print")).print,
  },
  {
    name: "compose",
    summary: "Compose the subgraphs, and print the supergraph.",
    load: async () => (await import("./commands/compose")).compose,
  },
  {
    name: "check",
    summary: "List what has changed for clients, and fail if it breaks them.",
    load: async () => (await import("./commands/check")).check,
  },
  {
    name: "client",
    summary: "Check .graphql operations against the supergraph, and write typed documents.",
    load: async () => (await import("./commands/client")).client,
  },
  {
    name: "import",
    summary: "Turn an existing subgraph's schema into decorated classes.",
    load: async () => (await import("./commands/import")).importCommand,
  },
];
