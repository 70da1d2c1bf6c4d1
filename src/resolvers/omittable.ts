import { GraphQLError } from "graphql";
import { useOf, type Member, type TypeDeclaration } from "../model/declarations";
import type { Row } from "../common/instances";
import type { ResolveWithReceiver } from "../model/user-resolvers";

/** Refuses an explicit null for any `@Omittable` argument or input field, before `resolve` runs. */
export function rejectExplicitNulls(
  args: readonly Member[],
  resolve: ResolveWithReceiver,
): ResolveWithReceiver {
  if (!reachesOmittable(args)) return resolve;
  return (root, sent, context, info, self) => {
    checkMembers(args, sent, []);
    return resolve(root, sent, context, info, self);
  };
}

/** The input types from which no `@Omittable` field can be reached. */
const withoutOmittable = new WeakSet<TypeDeclaration>();

function reachesOmittable(args: readonly Member[]): boolean {
  const seen = new Set<TypeDeclaration>();
  const members = [...args];
  // The loop also visits the members that it adds.
  for (const member of members) {
    if (useOf(member, "omittable")) return true;
    const { target } = member;
    if (target?.kind !== "input" || seen.has(target) || withoutOmittable.has(target)) continue;
    seen.add(target);
    members.push(...target.members.values());
  }
  for (const type of seen) withoutOmittable.add(type);
  return false;
}

type Path = readonly (string | number)[];

function checkMembers(members: Iterable<Member>, sent: Row, path: Path): void {
  for (const member of members) {
    if (!Object.hasOwn(sent, member.name)) continue;
    const value = sent[member.name];
    if (value === null && useOf(member, "omittable"))
      throw explicitNullError([...path, member.name]);
    if (member.target?.kind === "input") checkValue(member.target, value, [...path, member.name]);
  }
}

function checkValue(type: TypeDeclaration, value: unknown, path: Path): void {
  if (Array.isArray(value))
    value.forEach((item, index) => checkValue(type, item, [...path, index]));
  else if (value !== null && value !== undefined)
    checkMembers(type.members.values(), value as Row, path);
}

function explicitNullError(argumentPath: Path): GraphQLError {
  const written = argumentPath
    .map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`))
    .join("")
    .slice(1);
  return new GraphQLError(`${written} may be left out, but may not be null.`, {
    extensions: { code: "BAD_USER_INPUT", argumentPath },
  });
}
