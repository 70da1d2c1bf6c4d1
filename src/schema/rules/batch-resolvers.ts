import {
  memberByProperty,
  isComposite,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import { originOf, parametersOf } from "../../model/user-resolvers";
import type { Draft } from "../draft";
import { matchedProperties } from "../matched-properties";
import type { Rule } from "./rule";

export const batchResolvers: Rule = (draft, problems) => {
  for (const field of draft.contributions.flatMap(({ fields }) => fields)) {
    if (!field.asksForBatch) continue;
    const message = `${field.origin} passes \`batch\` to @FieldResolver, which has no such option, so it is called once for each parent. Use @BatchResolver, with a @Roots() parameter.`;
    problems.warn("BATCH_OPTION_IGNORED", { ...field, coordinate: field.origin! }, message);
  }
  for (const { type, field } of draft.objectFields) {
    const error = field.userResolver?.batch && errorOf(type, field, draft);
    if (error) problems.report("BATCH_RESOLVER_INVALID", field, `${originOf(field)} ${error}`);
  }
};

function errorOf(type: TypeDeclaration, field: Member, draft: Draft): string | undefined {
  const batch = field.userResolver!.batch!;
  if (parametersOf(field.userResolver).some(({ kind }) => kind === "root"))
    return "is called for many parents at once, so it cannot take @Root. Use @Roots.";
  if (batch.roots.length === 0)
    return 'cannot tell which parents it is called for. Give it a parameter with @Roots() or @Roots("id").';

  const pairs = matchedProperties(batch, type, draft);
  if (!pairs)
    return `matches rows by "${batch.match as string}", but does not say with which property of ${type.name}. Name both, as in match: { id: "${batch.match as string}" }.`;
  for (const property of [...batch.roots, ...pairs.map(([ofParent]) => ofParent)]) {
    const named = property !== undefined && type.members.get(property);
    if (named && !memberByProperty(type, property))
      return `reads "${property}" of each parent, which is the name of a field and not of its property. Write "${named.property}".`;
  }
  if (batch.match === undefined || !field.target) return undefined;
  if (field.nullableByDepth!.length > 2 || !isComposite(field.target))
    return `has \`match\`, but ${field.coordinate} is neither an object nor a list of them. Leave it out, and return a Map.`;
  return undefined;
}
