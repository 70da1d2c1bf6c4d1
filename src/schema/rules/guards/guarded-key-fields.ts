import { asDecorator, commonGuards, implies } from "../../../model/compare-guards";
import type { TypeDeclaration } from "../../../model/declarations";
import { guardsOf, type Guard } from "../../../model/guards";
import type { Rule } from "../rule";

export const guardedKeyFields: Rule = ({ entities }, problems) => {
  for (const { type, keys } of entities.values()) {
    const ofEntity = guardsOfWholeType(type);
    for (const { fields, label } of keys) {
      for (const { member } of fields) {
        // A gateway that enforces the directives itself checks only the client's fields, not keys.
        const guard =
          member && guardsOf(member).find((it) => it.enforced && !implies(ofEntity, it));
        if (!guard) continue;
        const message = `${member.coordinate} is part of ${label} of ${type.name}, and ${guard.declaredOn} has ${asDecorator(guard)}. The gateway reads the key with the caller's credentials, so for a caller who is denied, the fields that other subgraphs add to ${type.name} fail too. Use a key that anyone may read, or guard all of ${type.name}.`;
        problems.warn("KEY_FIELD_GUARDED", member, message);
      }
    }
  }
};

/** The guards that cover the whole type. On a key field they deny no additional caller. */
function guardsOfWholeType(type: TypeDeclaration): readonly Guard[] {
  const common = commonGuards([...type.members.values()].map(guardsOf));
  if (type.members.size > 1) return common;
  // With one field, a directive could have gone on the type, so only the type's count. @Authorized
  // on a class is recorded on that field, so it counts too.
  return [...guardsOf(type), ...common.filter(({ kind }) => kind === "authorized")];
}
