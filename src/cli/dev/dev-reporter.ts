import type { CompositionHint } from "../../supergraph";
import type { SupergraphConfig } from "../config/config";
import { displayPath } from "../../common/files/display-path";
import { counted, printMessage } from "../../common/output";
import type { LoadedSubgraph } from "../load-subgraph";
import { printHint, printWarnings } from "../report";
import type { SubgraphVersion } from "./watched-subgraph";

/** Prints the progress of `dev`, without repeating problems or warnings. */
export class DevReporter {
  private readonly startedAt = performance.now();
  private editedAt?: number;
  private shownProblems: readonly string[] = [];
  private isServing = false;
  private shownMocks = "none";
  private readonly shownValues = new Set<string>();
  private shownWarnings = new Set<string>();

  starting({ subgraphs }: SupergraphConfig): void {
    const names = subgraphs.map(({ name }) => name).join(", ");
    printMessage(`Starting ${counted(subgraphs.length, "subgraph")}: ${names}`);
  }

  ready({ source: { name }, isMock, unreachable }: SubgraphVersion): void {
    if (unreachable)
      printMessage(`${name} is unreachable. ${unreachable} Start it, or add mock: true.`);
    else if (!isMock) printMessage(`${name} is ready (${secondsSince(this.startedAt)})`);
  }

  mocked(names: readonly string[]): void {
    const list = names.join(", ") || "none";
    if (list !== this.shownMocks) printMessage(`Mocked subgraphs: ${list}`);
    this.shownMocks = list;
  }

  /** Each field is named the first time that a mock answers it. */
  mockedValues(subgraph: string, fields: readonly string[]): void {
    const fresh = fields.filter((field) => !this.shownValues.has(`${subgraph} ${field}`));
    for (const field of fresh) this.shownValues.add(`${subgraph} ${field}`);
    if (fresh.length > 0) printMessage(`[${subgraph}] Mocked values: ${fresh.join(", ")}`);
  }

  /** Speaks only if the work is slow. */
  async composing<Result>(count: number, work: Promise<Result>): Promise<Result> {
    const start = performance.now();
    let seconds = 0;
    const timer = setInterval(() => {
      if (seconds++ % 5 > 0) return;
      const meanwhile = this.isServing ? ". The gateway still serves the last supergraph." : "";
      printMessage(`Composing ${counted(count, "subgraph")} (${secondsSince(start)})${meanwhile}`);
    }, 1_000).unref();
    const result = await work.finally(() => clearInterval(timer));
    if (seconds > 0)
      printMessage(`Composed in ${secondsSince(start)}. Loading it into the gateway.`);
    this.isServing = true;
    return result;
  }

  readonly busy = (name: string, changedFile: string | undefined): void => {
    if (changedFile === undefined) return;
    this.editedAt = performance.now();
    printMessage(`${displayPath(changedFile)} changed: reloading ${name}`);
    // Print the problems again if the edit does not fix them.
    this.shownProblems = this.shownProblems.map(() => "");
  };

  swapped(fresh: readonly string[]): void {
    const names = fresh.join(", ") || "supergraph";
    const time = this.editedAt === undefined ? "" : ` (${secondsSince(this.editedAt)})`;
    this.editedAt = undefined;
    printMessage(`Serving the new ${names}${time}`);
  }

  problems(texts: readonly string[]): void {
    const fresh = texts.filter((text) => !this.shownProblems.includes(text));
    if (fresh.length > 0) {
      this.editedAt = undefined;
      printMessage(`\n${fresh.join("\n\n")}\n\nThe gateway keeps the last good supergraph.`);
    } else if (texts.length === 0 && this.shownProblems.length > 0) {
      printMessage("No problems are left.");
    }
    this.shownProblems = texts;
  }

  warnings(subgraphs: readonly LoadedSubgraph[], hints: readonly CompositionHint[]): void {
    const before = this.shownWarnings;
    const now = (this.shownWarnings = new Set<string>());
    // The key leaves out the location, so that a warning is not repeated when its line moves.
    const isNew = (...key: string[]): boolean => {
      now.add(key.join(" "));
      return !before.has(key.join(" "));
    };
    for (const { name, warnings } of subgraphs) {
      printWarnings(
        name,
        warnings?.filter((it) => isNew(name, it.coordinate, it.message)),
      );
    }
    hints.filter(({ message }) => isNew(message)).forEach(printHint);
  }
}

function secondsSince(time: number): string {
  return `${((performance.now() - time) / 1000).toFixed(1)} s`;
}
