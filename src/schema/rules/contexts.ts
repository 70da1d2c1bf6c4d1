// What the rules about @context and @fromContext share.
import type { DirectiveUse, Member, TypeDeclaration } from "../../model/declarations";
import type { Draft } from "../draft";
import { resolveText, type Selected } from "../field-sets";
import { applicationsOf } from "./rule";

export interface ContextSelection {
  readonly use: DirectiveUse;
  readonly argument: Member;
  readonly field: Member;
  readonly type: TypeDeclaration;
  /** Undefined if the text does not start with `$name`. */
  readonly name: string | undefined;
  /** The selection, read against each type that sets the context. */
  readonly providers: readonly (Selected & { readonly type: TypeDeclaration })[];
}

export function contextSelections(draft: Draft): ContextSelection[] {
  const contexts = applicationsOf(draft, "context");
  return applicationsOf(draft, "fromContext").map(({ use, element, member, type }) => {
    const [, name, text = ""] =
      /^[\s,]*\$[\s,]*([A-Za-z_]\w*)(.*)$/s.exec(String(use.args.field)) ?? [];
    const providers = contexts
      .filter((context) => context.use.args.name === name)
      .map((context) => ({ type: context.type!, ...resolveText(text, context.type, draft.types) }));
    return { use, argument: element as Member, field: member!, type: type!, name, providers };
  });
}
