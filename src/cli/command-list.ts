import type { Command } from "./command";

export interface CommandEntry {
  readonly name: string;
  /** One line for `subgraft --help`. */
  readonly summary: string;
  /** Commands load lazily, so that one does not slow down the start of another. */
  readonly load: () => Promise<Command>;
}

export const commandList: readonly CommandEntry[] = [
  // Commands are listed in the order of `subgraft --help`.
  {
    name: "init",
    summary: "Create a project with two subgraphs and a test.",
    load: async () => (await import("./commands/init")).init,
  },
  {
    name: "dev",
    summary: "Serve the supergraph, and reload on changes.",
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
    summary: "List schema changes, and fail if any is breaking.",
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
