import type { Annotation, Declaration } from "../model/declarations";
import { descriptionOf } from "../model/descriptions";
import {
  directiveSpecs,
  isDirectiveName,
  directiveNames,
  type DirectiveName,
} from "../model/directives";
import type { BuildSubgraphOptions } from "./options";

type Annotated = { readonly annotations: readonly Annotation[] };

const accessDirectives = directiveNames.filter((name) => directiveSpecs[name].access);

/** The names of the built-in directives in one subgraph's SDL, which `importAs` can change. */
export class DirectiveNames {
  private readonly renamed: ReadonlyMap<string, string>;
  private readonly originals: ReadonlyMap<string, string>;
  /** A directive that the user defines is a custom one, even if it has a built-in name. */
  private readonly customNames: ReadonlySet<string>;
  private readonly printsAccess: boolean;

  constructor(options: BuildSubgraphOptions) {
    const { importAs = {}, directives = [], types = [], printAccessDirectives = true } = options;
    this.printsAccess = printAccessDirectives;
    this.renamed = new Map(Object.entries(importAs));
    this.originals = new Map([...this.renamed].map(([name, printed]) => [printed, name]));
    const described = types
      .flatMap((it) => descriptionOf(it)?.type ?? [])
      .filter(({ kind }) => kind === "directive");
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

  /** The uses of `@authenticated`, `@requiresScopes` and `@policy`, under any name. */
  accessOn(element: Annotated): Annotation[] {
    return this.usesOn(element, ...accessDirectives);
  }

  usesOn({ annotations }: Annotated, ...names: DirectiveName[]): Annotation[] {
    return annotations.filter((it) => names.includes(this.nameOf(it)!));
  }

  /** Gives an element the access directives of others, besides its own. */
  addAccess(element: Declaration, others: readonly Annotated[]): void {
    const added = others.flatMap((it) => this.accessOn(it));
    element.annotations = [...new Set([...element.annotations, ...added])];
  }

  nameOf(annotation: Annotation): DirectiveName | undefined {
    return "name" in annotation
      ? annotation.name
      : this.read(/\w+/.exec(annotation.text)?.[0] ?? "");
  }
}
