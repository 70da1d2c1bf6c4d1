import type { Class } from "../../common/classes";
import type { Member } from "../../model/declarations";
import { findPath } from "../field-sets";
import type { ResolvedEntity } from "../keys";
import type { Problems } from "../problems";
import type { Rule } from "./rule";

/**
 * An ID that another subgraph sends is a string. The compiler lets a property be a number, which is
 * right for a row from a database. Only `emitDecoratorMetadata` shows how it was declared.
 */
export const numericIds: Rule = ({ entities }, problems) => {
  for (const entity of entities.values()) {
    const filling = entity.keys.filter((key) => key.resolvable && key.resolvers.length === 0);
    for (const { parent, member } of [...filling, ...entity.required].flatMap((it) => it.fields)) {
      if (!member || !isId(member) || member.userResolver || !parent.class) continue;
      const declared = numericName(designOf("design:type", parent.class, member.property));
      if (!declared) continue;
      const message = `${member.coordinate} is declared as a ${declared}, but it is filled from what another subgraph sends, where an ID is a string. Declare it as a string, and convert it where you need a ${declared}.`;
      problems.warn("ID_DECLARED_AS_NUMBER", member, message);
    }
    checkParameters(entity, problems);
  }
};

function checkParameters({ type, keys, bindings }: ResolvedEntity, problems: Problems): void {
  for (const { userResolver: method, origin, site, batch } of bindings.map((it) => it.resolver)) {
    if (method.kind === "function") continue;
    const owner = method.kind === "static" ? { name: "", prototype: method.class } : method.class;
    const declaredTypes = designOf("design:paramtypes", owner, method.method) as
      unknown[] | undefined;
    for (const parameter of method.parameters) {
      if (parameter.kind !== "reference" || parameter.path === undefined) continue;
      if (batch && [String, Number, BigInt].includes(declaredTypes?.[parameter.index] as never)) {
        const message = `${origin} is a batch, so @Reference("${parameter.path}") gets a list, but it is declared as one value. Make it an array, or remove \`batch\`.`;
        problems.warn("BATCH_PARAMETER_NOT_LIST", type, message, { site });
        continue;
      }
      const declared = numericName(declaredTypes?.[parameter.index]);
      if (!declared || !isId(findPath(parameter.path, keys)?.member)) continue;
      const message = `${origin} declares @Reference("${parameter.path}") as a ${declared}, but an ID arrives as a string. Declare it as a string, and convert it.`;
      problems.warn("ID_DECLARED_AS_NUMBER", type, message, { site });
    }
  }
}

const isId = (member: Member | undefined): boolean => member?.target?.name === "ID";

const designOf = (key: string, { prototype }: Class, property: string): unknown =>
  Reflect.getMetadata(key, prototype as object, property);

const numericName = (design: unknown): string | undefined =>
  design === Number ? "number" : design === BigInt ? "bigint" : undefined;
