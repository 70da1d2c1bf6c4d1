import { buildSchemaFromAST } from "@apollo/federation-internals";
import {
  buildASTSchema,
  type DocumentNode,
  type GraphQLError,
  type GraphQLSchema,
  Kind,
  parse,
} from "graphql";
import { messageOf, UsageError } from "../common/command-errors";
import { displayPath } from "../common/files/display-path";
import { readTextFile } from "../common/files/read-text-file";

const expected = "Give an earlier result of subgraft compose, or the SDL of a plain schema.";

/** Reads what clients see of a supergraph or plain schema. Only a supergraph has an `sdl`. */
export function readSchemaFile(
  path: string,
  what: string,
): { apiSchema: GraphQLSchema; sdl?: string } {
  const text = readTextFile(path, what);
  const invalid = (reason: string, line?: number): UsageError =>
    new UsageError(`${displayPath(path)}${line ? `:${line}` : ""}  ${reason}\n${expected}`);

  let document: DocumentNode;
  let schema: GraphQLSchema | undefined;
  try {
    document = parse(text);
    if (isSupergraph(document)) {
      schema = buildSchemaFromAST(document).toAPISchema().toGraphQLJSSchema();
    } else if (!isSubgraph(document)) {
      // A server's SDL may apply directives that it does not define.
      schema = buildASTSchema(document, { assumeValid: true });
    }
  } catch (error) {
    throw invalid(messageOf(error), (error as GraphQLError).locations?.[0]?.line);
  }
  if (!schema) throw invalid("This is the schema of one subgraph, which clients do not see.");
  if (!schema.getQueryType()) throw invalid("It has no query type.");
  return { apiSchema: schema, sdl: isSupergraph(document) ? text : undefined };
}

function isSupergraph({ definitions }: DocumentNode): boolean {
  return definitions.some(
    (node) => node.kind === Kind.ENUM_TYPE_DEFINITION && node.name.value === "join__Graph",
  );
}

function isSubgraph({ definitions }: DocumentNode): boolean {
  return definitions.some(
    (node) =>
      "directives" in node &&
      node.directives?.some(({ name }) => name.value === "key" || name.value === "link"),
  );
}
