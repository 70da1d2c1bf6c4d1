import { didYouMean } from "../../common/suggestions";
import { isComposite, membersByName, type Member } from "../../model/declarations";
import type { ListSizeOptions } from "../../model/directive-options";
import { applicationsOf, type Rule } from "./rule";

export const listSizes: Rule = (draft, problems) => {
  for (const { member, use } of applicationsOf(draft, "listSize")) {
    for (const error of errorsOf(member!, use.args))
      problems.report("LIST_SIZE_INVALID", member!, `@ListSize ${error}`, use);
  }
};

const isList = (member: Member): boolean => member.nullableByDepth!.length > 1;

function* errorsOf(
  field: Member,
  { assumedSize = 0, slicingArguments = [], sizedFields = [] }: ListSizeOptions,
): Iterable<string> {
  const { target, coordinate } = field;
  const args = membersByName(field.args);
  if (!target) return;
  if (assumedSize < 0) yield "has a negative assumedSize. Give the greatest length of the list.";
  if (sizedFields.length === 0 && !isList(field))
    yield `is on ${coordinate}, which is not a list. Name the lists within it in sizedFields.`;
  for (const name of slicingArguments) {
    const arg = args.get(name);
    if (!arg)
      yield `slices by "${name}", which is not an argument of ${coordinate}.${didYouMean(name, args.keys())}`;
    else if (arg.target?.name !== "Int" || isList(arg))
      yield `slices by "${name}", which is not an Int. Declare it with () => Int.`;
  }
  for (const name of sizedFields) {
    const sized = isComposite(target) ? target.members.get(name) : undefined;
    if (!sized)
      yield `sizes "${name}", which is not a field of ${target.name}.${didYouMean(name, target.members.keys())}`;
    else if (!isList(sized))
      yield `sizes ${sized.coordinate}, which is not a list. Name only lists in sizedFields.`;
  }
}
