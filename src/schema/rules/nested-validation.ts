import type { Class } from "../../common/classes";
import type { Member, TypeDeclaration } from "../../model/declarations";
import { parametersOf } from "../../model/user-resolvers";
import { loadedRules } from "../../resolvers/class-validator";
import type { Draft } from "../draft";
import type { Rule } from "./rule";

/** The members of an input class, or the arguments of an `@ArgsType` class. */
type Validated = readonly [owner: Class | undefined, members: Iterable<Member>];

/** class-validator enters a nested object only through a property that has `@ValidateNested`. */
export const nestedValidation: Rule = (draft, problems) => {
  const storage = loadedRules();
  if (!storage) return;
  const rulesOf = (owner: Class | undefined) =>
    owner ? storage.getTargetValidationMetadatas(owner, "", true, false) : [];

  const inputs = [...draft.types.values()].filter((type) => type.kind === "input");
  const withRules = new Set<TypeDeclaration | undefined>(
    inputs.filter((type) => rulesOf(type.class).some((it) => !enablesRules(it.type))),
  );
  for (let known = 0; known < withRules.size;) {
    known = withRules.size;
    for (const type of inputs)
      if ([...type.members.values()].some((it) => withRules.has(it.target))) withRules.add(type);
  }

  const seen = new Set<TypeDeclaration>();
  const waiting = withRules.size > 0 ? validatedArguments(draft) : [];
  // The loop also visits what it adds.
  for (const [owner, members] of waiting) {
    for (const member of members) {
      const { target, property } = member;
      if (!target || !withRules.has(target)) continue;
      if (!seen.has(target)) waiting.push([target.class, target.members.values()]);
      seen.add(target);
      const entered = rulesOf(owner).filter((it) => it.type === "nestedValidation");
      if (!owner || entered.some((it) => it.propertyName === property)) continue;
      const message = `The validation rules in ${target.name} are not checked for ${member.coordinate}. Add @ValidateNested() to ${owner.name}.${property}.`;
      problems.warn("NESTED_INPUT_NOT_VALIDATED", member, message);
    }
  }
};

/** `@ValidateNested` and `@IsOptional` refuse nothing themselves. */
function enablesRules(kind: string): boolean {
  return kind === "nestedValidation" || kind === "conditionalValidation";
}

/** What resolvers give to class-validator. An `@Arg` has no owner: it is validated itself. */
function validatedArguments({ fields, config }: Draft): Validated[] {
  return fields.flatMap(({ userResolver, args }) =>
    parametersOf(userResolver).flatMap((parameter): Validated[] => {
      const own = parameter.kind === "custom" ? parameter.arg : parameter;
      if (own?.kind !== "arg" && own?.kind !== "args") return [];
      if ((own.validateFn ?? config.validateFn) || (own.validate ?? config.validate) === false)
        return [];
      return own.kind === "arg"
        ? [[undefined, args.filter((it) => it.name === own.name)]]
        : [[own.type() as Class, args.filter((it) => own.names.includes(it.name))]];
    }),
  );
}
