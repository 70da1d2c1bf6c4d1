import { useOf, type Member, type TypeDeclaration } from "../model/declarations";
import type { Row } from "../common/instances";
import type { ResolveWithReceiver } from "../model/user-resolvers";
import { InputError, maxIssues, printPath, type InputPath } from "./input-errors";
import { prepareSearch } from "./inputs";

const reachesOmittable = prepareSearch((member) => useOf(member, "omittable") !== undefined);

/** Refuses an explicit null for any `@Omittable` argument or input field, before `resolve` runs. */
export function rejectExplicitNulls(
  args: readonly Member[],
  resolve: ResolveWithReceiver,
): ResolveWithReceiver {
  if (!reachesOmittable(args)) return resolve;
  return (root, sent, context, info, self) => {
    const nulls: InputPath[] = [];
    findInMembers(args, sent, [], nulls);
    if (nulls.length > 0) throw explicitNullError(nulls);
    return resolve(root, sent, context, info, self);
  };
}

function findInMembers(
  members: Iterable<Member>,
  sent: Row,
  path: InputPath,
  nulls: InputPath[],
): void {
  for (const member of members) {
    if (!Object.hasOwn(sent, member.name) || nulls.length >= maxIssues) continue;
    const value = sent[member.name];
    if (value === null && useOf(member, "omittable")) nulls.push([...path, member.name]);
    if (member.target?.kind === "input")
      findInValue(member.target, value, [...path, member.name], nulls);
  }
}

function findInValue(
  type: TypeDeclaration,
  value: unknown,
  path: InputPath,
  nulls: InputPath[],
): void {
  if (Array.isArray(value))
    value.forEach((item, index) => findInValue(type, item, [...path, index], nulls));
  else if (value !== null && value !== undefined)
    findInMembers(type.members.values(), value as Row, path, nulls);
}

function explicitNullError(paths: readonly InputPath[]): InputError {
  const error = new InputError(
    paths.map((path) => ({ path, message: "May be left out, but may not be null." })),
    `${printPath(paths[0]!)} may be left out, but may not be null.`,
  );
  error.extensions.argumentPath = paths[0];
  return error;
}
