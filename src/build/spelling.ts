import type { Annotation } from "../model/declarations";
import { descriptionOf } from "../model/descriptions";
import { directiveSpecs, isDirectiveName, type DirectiveName } from "../model/directives";
import type { BuildSubgraphOptions } from "./options";

/** How one subgraph's SDL spells the directives of the table. */
export class Spelling {
  private readonly renamed: ReadonlyMap<string, string>;
  private readonly originals: ReadonlyMap<string, string>;
  /** Directives that the build defines itself are custom ones, even under a name of the table. */
  private readonly customNames: ReadonlySet<string>;
  private readonly printsAccess: boolean;

  constructor({
    importAs = {},
    directives = [],
    types = [],
    printAccessDirectives = true,
  }: BuildSubgraphOptions) {
    this.printsAccess = printAccessDirectives;
    this.renamed = new Map(Object.entries(importAs));
    this.originals = new Map([...this.renamed].map(([name, printed]) => [printed, name]));
    const described = types.flatMap((it) => {
      const type = descriptionOf(it)?.type;
      return type?.kind === "directive" ? type : [];
    });
    const native = directives.filter(({ name }) => name !== "cacheControl");
    this.customNames = new Set([...native, ...described].map(({ name }) => name));
  }

  /** Undefined for a directive that has its effect in this subgraph, and is kept out of the SDL. */
  print(name: DirectiveName): string | undefined {
    const { silent, access } = directiveSpecs[name];
    if (silent || (access && !this.printsAccess)) return undefined;
    return this.renamed.get(name) ?? name;
  }

  /** The directive of the table that a name in SDL stands for, if any. */
  read(written: string): DirectiveName | undefined {
    if (this.customNames.has(written)) return undefined;
    const name = this.originals.get(written) ?? written.replace(/^federation__/, "");
    return isDirectiveName(name) && !directiveSpecs[name].silent ? name : undefined;
  }

  nameOf(annotation: Annotation): DirectiveName | undefined {
    return "name" in annotation
      ? annotation.name
      : this.read(/\w+/.exec(annotation.text)?.[0] ?? "");
  }
}
