import { isDeepStrictEqual } from "node:util";
import { GraphQLSchema, isSchema, validateSchema } from "graphql";
import { assertSameGraphql } from "../../common/graphql-install";
import { kindOf } from "../../common/instances";
import {
  membersByName,
  rootTypeNames,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import type { Draft } from "../draft";
import { elementsOf } from "../elements";
import { printSdl } from "../print/print-sdl";
import type { Problems } from "../problems";
import { defaultValues } from "../rules/default-values";
import type { AssembledSchema } from "./assemble-schema";
import { declarationsOf } from "./declarations-of";
import { defaultValueOf } from "./default-value";
import { prepareKeepGuards } from "./keep-guards";
import { defaultNode, addAstNodes } from "./nodes";

/** Applies the option `transformSchema`, and has `_service` answer with the SDL of the result. */
export function transformSchema(
  draft: Draft,
  { schema: original, service, resolvers }: AssembledSchema,
  problems: Problems,
): GraphQLSchema {
  const { config, schemaDefinition } = draft;
  if (!config.transformSchema) return original;
  const keepGuards = prepareKeepGuards(original, draft, resolvers);
  const schema = config.transformSchema(original);
  assertSameGraphql(schema);
  for (const error of errorsOf(schema, draft))
    problems.report("SCHEMA_INVALID", schemaDefinition, `The result of transformSchema ${error}`);
  problems.assertNone();
  keepGuards(schema);

  const types = publishedTypes(schema, original, draft);
  const elements = elementsOf(types.values());
  defaultValues({ ...draft, elements }, problems);
  problems.assertNone();
  types.forEach(addAstNodes);
  service.sdl = printSdl({
    ...draft,
    types,
    elements: [...draft.elements, ...elements],
    schemaDefinition: { ...schemaDefinition, description: schema.description ?? undefined },
  });
  return schema;
}

function* errorsOf(schema: unknown, draft: Draft): Iterable<string> {
  if (!isSchema(schema)) return yield `must be a GraphQLSchema, but is ${kindOf(schema)}.`;
  // A copy of a validated schema is taken to be valid, whatever was changed in it.
  const unchecked = new GraphQLSchema({ ...schema.toConfig(), assumeValid: false });
  for (const { message } of draft.config.skipCheck ? [] : validateSchema(unchecked))
    yield `is not valid. ${message}`;
  const needed: (readonly [type: string, field?: string])[] = [
    ["Query", "_service"],
    ...rootTypeNames.filter((name) => draft.types.has(name)).map((name) => [name] as const),
    ...draft.fieldSets
      .flatMap(({ fields }) => fields)
      .flatMap(({ parent, member }) => (member ? [[parent.name, member.name] as const] : [])),
  ];
  for (const [typeName, field] of needed) {
    const type = schema.getType(typeName);
    if (type && (!field || ("getFields" in type && field in type.getFields()))) continue;
    yield `lacks ${field ? `${typeName}.${field}` : typeName}, which federation needs. Keep it, under that name.`;
  }
}

/** The types and directives of the transformed schema, less those that only serve federation. */
function publishedTypes(
  schema: GraphQLSchema,
  original: GraphQLSchema,
  draft: Draft,
): Map<string, TypeDeclaration> {
  const types = declarationsOf(schema);
  for (const [name, type] of types) {
    const declared = draft.types.get(name);
    const existed =
      type.kind === "directive" ? original.getDirective(type.name) : original.getType(name);
    if (declared) {
      type.directives = declared.directives.filter((use) => use.name === "extendKeyword");
      keepWrittenDefaults([...type.members.values()], [...declared.members.values()]);
    } else if (existed && name !== "Query") types.delete(name);
  }
  const { members } = types.get("Query")!;
  members.delete("_service");
  members.delete("_entities");
  if (members.size === 0) types.delete("Query");
  return types;
}

/** A schema's default has its fields' defaults filled in, and composition compares them as written. */
function keepWrittenDefaults(members: readonly Member[], declared: readonly Member[]): void {
  const byName = membersByName(declared);
  for (const member of members) {
    const written = byName.get(member.name);
    if (!written) continue;
    keepWrittenDefaults(member.args, written.args);
    const now = member.target?.kind === "input" && defaultNode(member);
    const before = now && defaultNode({ ...member, value: defaultValueOf(written) });
    if (now && member.target!.name === written.target?.name && isDeepStrictEqual(now, before))
      Object.assign(member, { value: written.value, target: written.target });
  }
}
