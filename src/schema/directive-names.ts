import type { Annotation } from "../model/declarations";
import { descriptionOf } from "../model/descriptions";
import { directiveSpecs, isDirectiveName, type DirectiveName } from "../model/directives";
import type { BuildSubgraphOptions } from "./options";

/** The names of the built-in directives in one subgraph's SDL, which `importAs` can change. */
export class DirectiveNames {
  private readonly renamed: ReadonlyMap<string, string>;
  private readonly originals: ReadonlyMap<string, string>;
  /** A directive that the user defines is a custom one, even if it has a built-in name. */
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

  /** The built-in directive that a name in SDL refers to, if any. */
  read(written: string): DirectiveName | undefined {
    if (this.customNames.has(written)) return undefined;
    const name = this.originals.get(written) ?? written.replace(/^federation__/, "");
    return isDirectiveName(name) && !directiveSpecs[name].silent ? name : undefined;
  }

  /** Whether it is `@authenticated`, `@requiresScopes` or `@policy`, under any name. */
  isAccessDirective(annotation: Annotation): boolean {
    const name = this.nameOf(annotation);
    return name !== undefined && directiveSpecs[name].access === true;
  }

  nameOf(annotation: Annotation): DirectiveName | undefined {
    return "name" in annotation
      ? annotation.name
      : this.read(/\w+/.exec(annotation.text)?.[0] ?? "");
  }
}
