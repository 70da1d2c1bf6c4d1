// Values as GraphQL literals. graphql-js's own conversion cannot write a JSON scalar's objects.
import {
  Kind,
  astFromValue,
  parseConstValue,
  print,
  type ConstObjectFieldNode,
  type ConstValueNode,
  type StringValueNode,
} from "graphql";
import { nameNode } from "../../common/name-node";
import type { Member, TypeDeclaration } from "../../model/declarations";
import { isObject, isRecord } from "../../common/instances";

/** A block string where that reads back as the same text, and a quoted one where it would not. */
export function descriptionNode(value: string | undefined): StringValueNode | undefined {
  if (value === undefined) return undefined;
  const block: StringValueNode = { kind: Kind.STRING, value, block: true };
  const survives =
    !/^\s|[^\P{Cc}\n]/u.test(value) &&
    (parseConstValue(print(block)) as StringValueNode).value === value;
  return { ...block, block: survives };
}

/** Throws if the value is not of the member's type. */
export function literalOf(value: unknown, member: Member, level = 0): ConstValueNode {
  const { nullableByDepth = [true], target } = member;
  if (value === null || value === undefined || !target) {
    if (nullableByDepth[level] === false && target)
      throw new Error("it is null where the type does not allow that");
    return { kind: Kind.NULL };
  }
  if (level === nullableByDepth.length - 1) return namedLiteral(value, target);
  if (!Array.isArray(value)) return literalOf(value, member, level + 1);
  return { kind: Kind.LIST, values: value.map((item) => literalOf(item, member, level + 1)) };
}

function namedLiteral(value: unknown, type: TypeDeclaration): ConstValueNode {
  const members = [...type.members.values()];
  if (type.scalar) {
    const sent = type.scalar.serialize(value);
    const isSimple = typeof sent !== "object" && typeof sent !== "bigint";
    return isSimple ? (astFromValue(value, type.scalar) as ConstValueNode) : untypedLiteral(sent);
  }
  if (type.kind === "enum") {
    const member = members.find((it) => enumValueOf(it) === value);
    if (member) return { kind: Kind.ENUM, value: member.name };
  } else if (isRecord(value)) {
    const given = members.filter((it) => ownOrInherited(value, it.property) !== undefined);
    const lacking = members.find(
      (it) => it.nullableByDepth?.[0] === false && it.value === undefined && !given.includes(it),
    );
    if (lacking) throw new Error(`it lacks the required field ${type.name}.${lacking.name}`);
    if (type.oneOf && (given.length !== 1 || value[given[0]!.property] === null))
      throw new Error(
        `${type.name} is a @oneOf input, which takes exactly one field that is not null`,
      );
    return {
      kind: Kind.OBJECT,
      fields: given.map((it) => objectField(it.name, literalOf(value[it.property], it))),
    };
  }
  throw new Error(`it is not a value of ${type.name}`);
}

export function ownOrInherited(value: Record<string, unknown>, property: string): unknown {
  return property in Object.prototype && !Object.hasOwn(value, property)
    ? undefined
    : value[property];
}

export function enumValueOf(member: Member): unknown {
  return member.value === undefined ? member.name : member.value;
}

export function untypedLiteral(value: unknown): ConstValueNode {
  if (Array.isArray(value)) return { kind: Kind.LIST, values: value.map(untypedLiteral) };
  if (!isObject(value))
    return parseConstValue(
      typeof value === "bigint" ? String(value) : JSON.stringify(value ?? null),
      { noLocation: true },
    );
  if (typeof value.toJSON === "function") return untypedLiteral((value.toJSON as () => unknown)());
  const given = Object.entries(value).filter(([, item]) => item !== undefined);
  return {
    kind: Kind.OBJECT,
    fields: given.map(([name, item]) => objectField(name, untypedLiteral(item))),
  };
}

function objectField(name: string, value: ConstValueNode): ConstObjectFieldNode {
  if (!/^[A-Za-z_]\w*$/.test(name))
    throw new Error(`GraphQL cannot write the key ${JSON.stringify(name)}`);
  return { kind: Kind.OBJECT_FIELD, name: nameNode(name), value };
}
