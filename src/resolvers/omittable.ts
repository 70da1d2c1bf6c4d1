import { useOf, type Member } from "../model/declarations";
import { isObject } from "../common/instances";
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
    findNulls(args, sent, [], nulls);
    if (nulls.length > 0) throw explicitNullError(nulls);
    return resolve(root, sent, context, info, self);
  };
}

function findNulls(
  members: readonly Member[] | Map<string, Member>,
  sent: unknown,
  path: InputPath,
  nulls: InputPath[],
): void {
  if (Array.isArray(sent))
    return sent.forEach((item, index) => findNulls(members, item, [...path, index], nulls));
  if (!isObject(sent)) return;
  for (const member of members.values()) {
    const { name, target } = member;
    if (!Object.hasOwn(sent, name) || nulls.length >= maxIssues) continue;
    if (sent[name] === null && useOf(member, "omittable")) nulls.push([...path, name]);
    if (target?.kind === "input") findNulls(target.members, sent[name], [...path, name], nulls);
  }
}

function explicitNullError(paths: readonly InputPath[]): InputError {
  const error = new InputError(
    paths.map((path) => ({ path, message: "May be left out, but may not be null." })),
    `${printPath(paths[0]!)} may be left out, but may not be null.`,
  );
  error.extensions.argumentPath = paths[0];
  return error;
}
