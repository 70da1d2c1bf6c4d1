// ApolloServerPluginSubscriptionCallback runs graphql-js's `subscribe` itself, on the schema and
// document of its request, and posts the results as JSON. That would bypass the limits, the buffer
// and error masking. So it gets a schema and a document that only relay our own results.
import {
  type DocumentNode,
  GraphQLError,
  type GraphQLFormattedError,
  GraphQLList,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLSchema,
  parse,
  type ExecutionResult,
  type FormattedExecutionResult,
} from "graphql";
import type { GraphQLRequest } from "../documents";
import { toGraphQLError } from "../errors/errors";
import { overloaded } from "../limits/load";
import type { ServedOperation } from "../served-operation";
import type { ServerState } from "../server-state";
import { StreamedOperation } from "./streamed-operation";

// The relayed `data` is `{ toJSON, errors }`, which JSON.stringify replaces with the true data.
const document = parse("subscription { toJSON errors }");
const anything = new GraphQLScalarType({ name: "Anything" });

export function relayFor(
  state: ServerState,
  request: GraphQLRequest,
  asked: ServedOperation,
): { schema: GraphQLSchema; document: DocumentNode } {
  const subscription = new GraphQLObjectType<FormattedExecutionResult>({
    name: "Subscription",
    fields: {
      toJSON: {
        type: anything,
        subscribe: () => subscribe(state, request, asked),
        resolve: (result) => () => result.data,
      },
      errors: { type: new GraphQLList(anything), resolve: ({ errors }) => errors?.map(verbatim) },
    },
  });
  return { schema: new GraphQLSchema({ subscription, assumeValid: true }), document };
}

async function subscribe(
  state: ServerState,
  request: GraphQLRequest,
  { client, context }: ServedOperation,
): Promise<AsyncIterable<FormattedExecutionResult>> {
  const reservation = state.load.admitMessage(Buffer.from(JSON.stringify(request)));
  if (!reservation) throw verbatim(state.formatError(overloaded()));
  const operation = new StreamedOperation(state, client, reservation);
  operation.useContext(context!);
  const fail = (errors: readonly GraphQLError[]): never => {
    throw verbatim(operation.fail(errors)[0]!);
  };
  const args = await operation.prepare(request);
  if (!("document" in args)) return fail(args);
  const results = await operation.subscribe(args);
  if (!(Symbol.asyncIterator in results)) return fail(results.errors!);

  const relay = (
    step: IteratorResult<ExecutionResult>,
  ): IteratorResult<FormattedExecutionResult> => {
    if (!step.done) return { value: operation.format(step.value) };
    operation.end();
    return step;
  };
  return {
    [Symbol.asyncIterator]: () => ({
      next: () => results.next().then(relay, (error) => fail([toGraphQLError(error)])),
      return: async () => relay({ done: true, value: undefined }),
    }),
  };
}

/** An error that graphql-js passes on as it is, since it has a path, and whose JSON is given. */
function verbatim(formatted: GraphQLFormattedError): GraphQLError {
  const error = new GraphQLError(formatted.message, { path: [] });
  return Object.assign(error, { toJSON: () => formatted });
}
