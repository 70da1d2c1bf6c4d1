import { messageOf } from "../common/command-errors";
import { assertGraphqlVersion, warnOfVitestCopy } from "../common/graphql-install";
import { subgraphGuardsOf } from "../model/guards";
import type { BuiltSubgraph } from "../model/subgraph";
import { catchExpectedErrors } from "../resolvers/results";
import { RowGuards } from "../resolvers/row-guards";
import { assembleSchema, type AssembledSchema } from "./assemble/assemble-schema";
import { prepareLookAhead } from "./assemble/look-ahead";
import { transformSchema } from "./assemble/transform-schema";
import { draftSubgraph, type Draft } from "./draft";
import { prepareLocate } from "./locate";
import { emitSchemaFile } from "./print/emit-file";
import { Problems, SubgraphBuildError } from "./problems";
import { recordGuards } from "./record-guards";
import { resolveOptions } from "./resolve-options";
import { draftRules, schemaRules } from "./rules/all-rules";
import { assertSupportedVersion, type TypeGraphql } from "./type-graphql/reader";

/**
 * The steps of a build. Nothing is awaited until the schema is complete, so builds cannot
 * interleave.
 */
export async function buildSubgraphWith(
  library: TypeGraphql,
  options: unknown,
): Promise<BuiltSubgraph> {
  assertGraphqlVersion();
  warnOfVitestCopy();
  assertSupportedVersion(library);
  const config = resolveOptions(options);
  const problems = new Problems(config);
  const draft = draftSubgraph(config, library, problems);
  recordGuards(draft);
  for (const rule of draftRules) rule(draft, problems);
  const assembled = assembleOrExplain(draft, problems);
  for (const rule of schemaRules) rule(draft, assembled.schema, problems);
  const warnings = problems.conclude();
  const enableLookAhead = prepareLookAhead(draft, assembled.schema);
  const schema = transformSchema(draft, assembled, problems);
  enableLookAhead(schema);
  catchExpectedErrors(draft.types, schema);
  new RowGuards(draft.types.values()).protect(schema);
  const { sdl } = assembled.service;
  const guards = {
    ...subgraphGuardsOf(schema),
    accepted: config.acceptWarnings?.INCONSISTENT_GUARD ?? [],
  };
  await emitSchemaFile(config, sdl);
  return { name: config.name, schema, sdl, locate: prepareLocate(draft), warnings, guards };
}

function assembleOrExplain(draft: Draft, problems: Problems): AssembledSchema {
  try {
    return assembleSchema(draft);
  } catch (error) {
    // An error that was already reported is the likely cause, and has a better message.
    problems.assertNone();
    const problem = { message: messageOf(error), coordinate: "schema" };
    throw new SubgraphBuildError(draft.config.name, [{ code: "SCHEMA_INVALID", ...problem }]);
  }
}
