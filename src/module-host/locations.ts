import type { GraphQLNamedType } from "graphql";
import type { SourceLocation } from "../common/call-site";
import type { Subgraph } from "../model/subgraph";
import { withShortStacks } from "./loader/decorator-frames";

/** The location of every coordinate, since `locate` cannot be called across processes. */
export function locationsOf({ schema, locate }: Subgraph): [string, SourceLocation][] {
  const coordinates = [
    ...Object.values(schema.getTypeMap()).flatMap(coordinatesIn),
    ...schema.getDirectives().map(({ name }) => `@${name}`),
  ];
  return withShortStacks(() =>
    coordinates.flatMap((coordinate): [string, SourceLocation][] => {
      const place = locate(coordinate);
      return place ? [[coordinate, place]] : [];
    }),
  );
}

function coordinatesIn(type: GraphQLNamedType): string[] {
  if (type.name.startsWith("__")) return [];
  const fields = "getFields" in type ? Object.values(type.getFields()) : [];
  const members: readonly { name: string; args?: readonly { name: string }[] }[] =
    "getValues" in type ? type.getValues() : fields;
  return [
    type.name,
    ...members.flatMap(({ name, args = [] }) => [
      `${type.name}.${name}`,
      ...args.map((argument) => `${type.name}.${name}(${argument.name}:)`),
    ]),
  ];
}
