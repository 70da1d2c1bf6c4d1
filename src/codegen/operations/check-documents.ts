import {
  type ASTVisitor,
  type DocumentNode,
  type ExecutableDefinitionNode,
  GraphQLError,
  type GraphQLSchema,
  isExecutableDefinitionNode,
  Kind,
  Lexer,
  LoneAnonymousOperationRule,
  type NameNode,
  NoDeprecatedCustomRule,
  NoUnusedFragmentsRule,
  parse,
  type Source,
  specifiedRules,
  TokenKind,
  validate,
  type ValidationContext,
} from "graphql";
import { SchemaError } from "../../common/command-errors";
import { findInaccessible } from "./inaccessible";
import { describeAll, toOperationsError } from "./format-errors";

export interface CheckedDocuments {
  /** The operations and fragments of all the files. Each has a name. */
  readonly definitions: readonly Definition[];
  readonly warnings: readonly string[];
}

export type Definition = ExecutableDefinitionNode & { readonly name: NameNode };

/** A fragment that no operation spreads still gives a type, and a document for a client's cache. */
const skippedRules: unknown[] = [NoUnusedFragmentsRule, LoneAnonymousOperationRule];
const rules = [...specifiedRules.filter((rule) => !skippedRules.includes(rule)), generatorRule];
const unlimited = { maxErrors: Infinity };

/** Validates the files as one document against the API schema, and throws all errors at once. */
export function checkDocuments(
  sources: readonly Source[],
  supergraph: { readonly apiSchema: GraphQLSchema; readonly sdl?: string },
): CheckedDocuments {
  const { document, syntaxErrors, warnings } = parseAll(sources);
  const errors = validate(supergraph.apiSchema, document, rules, unlimited).filter(
    (error) => !isCausedBySyntaxError(syntaxErrors, error),
  );
  if (syntaxErrors.length + errors.length > 0) {
    const { sdl, apiSchema } = supergraph;
    const inaccessible =
      sdl === undefined ? undefined : findInaccessible(document, { sdl, apiSchema });
    const explained = errors.map((error) => {
      const message = error.nodes && inaccessible?.get(error.nodes[0]!);
      return message ? new GraphQLError(message, { nodes: error.nodes }) : error;
    });
    throw toOperationsError([...syntaxErrors, ...explained]);
  }
  if (document.definitions.length === 0) {
    const names = sources.map(({ name }) => name).join(", ");
    throw new SchemaError(`There is no operation or fragment in ${names}. Nothing was written.`);
  }
  const deprecated = validate(supergraph.apiSchema, document, [NoDeprecatedCustomRule], unlimited);
  return {
    definitions: document.definitions as Definition[],
    warnings: [...warnings, ...describeAll(deprecated, false)],
  };
}

function parseAll(sources: readonly Source[]) {
  const syntaxErrors: GraphQLError[] = [];
  const warnings: string[] = [];
  const definitions = sources.flatMap((source) => {
    try {
      if (new Lexer(source).advance().kind === TokenKind.EOF) return [];
      const { definitions } = parse(source);
      if (definitions.some(isExecutableDefinitionNode)) return definitions;
      warnings.push(`${source.name} holds a schema, not operations, so it was skipped.`);
    } catch (error) {
      if (!(error instanceof GraphQLError)) throw error;
      syntaxErrors.push(error);
    }
    return [];
  });
  // A definition that several files have, byte for byte, is taken once.
  const byText = new Map(
    definitions.map((it) => [it.loc!.source.body.slice(it.loc!.start, it.loc!.end), it]),
  );
  const document: DocumentNode = { kind: Kind.DOCUMENT, definitions: [...byText.values()] };
  return { document, syntaxErrors, warnings };
}

/** Whether a fragment is unknown only because its file does not parse. */
function isCausedBySyntaxError(
  syntaxErrors: readonly GraphQLError[],
  { message }: GraphQLError,
): boolean {
  const name = /^Unknown fragment "(\w+)"/.exec(message)?.[1];
  const definition = new RegExp(`\\bfragment\\s+${name}\\b`);
  return name !== undefined && syntaxErrors.some(({ source }) => definition.test(source!.body));
}

/** Rejects operations that graphql-js allows but that cannot become typed documents. */
function generatorRule(context: ValidationContext): ASTVisitor {
  const report = (message: string, nodes: ExecutableDefinitionNode | NameNode) =>
    context.reportError(new GraphQLError(message, { nodes }));
  const checkReserved = (name: NameNode | undefined) => {
    if (!name?.value.startsWith("__")) return;
    report(`GraphQL reserves names that start with "__". Rename "${name.value}".`, name);
  };
  return {
    OperationDefinition(node) {
      const type = node.operation;
      if (!node.name) {
        report(`This ${type} needs a name, which its types are named after: ${type} MyName.`, node);
      }
      if (!context.getSchema().getRootType(type)) report(`No subgraph has a ${type} field.`, node);
    },
    Field: ({ alias }) => checkReserved(alias),
    VariableDefinition: ({ variable }) => checkReserved(variable.name),
  };
}
