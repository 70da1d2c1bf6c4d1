// Names are checked as types are collected, because graphql-js throws on an invalid one.
import { specifiedScalarTypes } from "graphql";
import { rootTypeNames, type Member, type TypeDeclaration } from "../../model/declarations";
import type { Problems } from "../problems";

const validName = /^(?!__)[A-Za-z_]\w*$/;
const rule =
  "Use letters, digits and underscores, with no digit or double underscore at the start.";
const reservedTypes = new Set([
  "_Any",
  "_Entity",
  "_Service",
  ...specifiedScalarTypes.map((type) => type.name),
]);

export function checkTypeName(
  type: TypeDeclaration,
  existing: TypeDeclaration | undefined,
  problems: Problems,
): boolean {
  const { name } = type;
  if (!validName.test(name)) {
    const message =
      name === ""
        ? `A described ${type.kind} has no name. Pass { name } to its descriptor.`
        : `"${name}" is not a valid name for a type. ${rule}`;
    problems.report("NAME_INVALID", type, message);
    return false;
  }
  const isBuiltIn = type.scalar !== undefined && specifiedScalarTypes.includes(type.scalar);
  const takesRootName =
    rootTypeNames.includes(name) && (type.kind !== "object" || type.class !== undefined);
  if (type.kind !== "directive" && ((reservedTypes.has(name) && !isBuiltIn) || takesRootName)) {
    const message = `The type name ${name} is reserved by GraphQL or federation. Choose another.`;
    problems.report("NAME_TAKEN", type, message);
    return false;
  }
  if (!existing) return true;
  const message = `Two different declarations are both called ${type.coordinate} (${describe(existing)} and ${describe(type)}). Rename one; to add to a class, pass the class itself to its descriptor.`;
  problems.report("NAME_TAKEN", type, message);
  return false;
}

function describe(type: TypeDeclaration): string {
  return type.class ? `the ${type.kind} class ${type.class.name}` : `the ${type.kind} ${type.name}`;
}

export function checkMemberName(
  member: Member,
  owner: TypeDeclaration,
  problems: Problems,
): boolean {
  const { name } = member;
  if (!validName.test(name) || (owner.kind === "enum" && /^(true|false|null)$/.test(name))) {
    problems.report("NAME_INVALID", member, `"${name}" is not a valid name here. ${rule}`);
    return false;
  }
  if (member.coordinate !== "Query._entities" && member.coordinate !== "Query._service")
    return true;
  const message = `subgraft adds ${member.coordinate} itself. Remove this one, and use reference resolvers for entities.`;
  problems.report("NAME_TAKEN", member, message);
  return false;
}
