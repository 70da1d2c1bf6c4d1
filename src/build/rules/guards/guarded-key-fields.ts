import { asDecorator, commonGuards, implies } from "../../../model/compare-guards";
import type { TypeDeclaration } from "../../../model/declarations";
import { guardsOf, type Guard } from "../../../model/guards";
import { allFields } from "../../field-sets";
import type { Rule } from "../rule";

export const guardedKeyFields: Rule = ({ entities }, problems) => {
  for (const { type, keys } of entities.values()) {
    const ofEntity = guardsOfWhole(type);
    for (const { fieldSet } of keys) {
      for (const { member } of allFields(fieldSet.selections)) {
        // A gateway that does the checks itself makes them of the client's fields, and not of keys.
        const guard =
          member && guardsOf(member).find((it) => it.enforced && !implies(ofEntity, it));
        if (!guard) continue;
        const message = `${member.coordinate} is part of ${fieldSet.label} of ${type.name}, and ${guard.declaredOn} has ${asDecorator(guard)}. The gateway reads the key in the caller's name, so for a caller who is refused, the fields that other subgraphs add to ${type.name} fail too. Use a key that anyone may read, or guard all of ${type.name}.`;
        problems.warn("KEY_FIELD_GUARDED", member, message);
      }
    }
  }
};

/** What a caller must pass to read anything of the type, and so loses nothing by on its key. */
function guardsOfWhole(type: TypeDeclaration): readonly Guard[] {
  const common = commonGuards([...type.members.values()].map(guardsOf));
  if (type.members.size > 1) return common;
  // A directive could have gone on the type. @Authorized on a class arrives on its only field.
  return [...guardsOf(type), ...common.filter(({ kind }) => kind === "authorized")];
}
