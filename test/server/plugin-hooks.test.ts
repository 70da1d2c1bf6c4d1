import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";
import { ApolloServerPluginInlineTraceDisabled } from "@apollo/server/plugin/disabled";
import { afterTest, fakeLogger, post, serve } from "./clients";
import { shop } from "./shop";

/** Logs what each hook sees. Its objects are frozen instances with private state. */
class Logging {
  #log;
  #name;
  #kind;

  constructor(log, name, kind) {
    [this.#log, this.#name, this.#kind] = [log, name, kind];
    Object.freeze(this);
  }

  #note(hook, { request, response, errors, operationName }) {
    const { query, variables, extensions, http } = request;
    const seen = { query, variables, extensions, operationName, body: response.body };
    this.#log.push([this.#name, hook, JSON.stringify([seen, http.method, errors?.map(String)])]);
    if (this.#kind === `throws in ${hook}`) throw new Error(hook);
  }

  async contextCreationDidFail() {
    this.#log.push([this.#name, "contextCreationDidFail"]);
  }

  async unexpectedErrorProcessingRequest({ error }) {
    this.#log.push([this.#name, "unexpectedErrorProcessingRequest", error.message]);
  }

  async requestDidStart(context) {
    this.#note("requestDidStart", context);
    return this;
  }

  async didResolveOperation(context) {
    this.#note("didResolveOperation", context);
  }

  async responseForOperation(context) {
    this.#note("responseForOperation", context);
    const body = { kind: "single", singleResult: { data: { cached: true } } };
    return this.#kind === "answers" ? { http: context.response.http, body } : null;
  }

  async executionDidStart(context) {
    this.#note("executionDidStart", context);
    const executionDidEnd = async () => this.#note("executionDidEnd", context);
    if (this.#kind !== "watches fields") return { executionDidEnd };
    return { executionDidEnd, willResolveField: ({ info }) => void this.#log.push(info.fieldName) };
  }

  async didEncounterErrors(context) {
    this.#note("didEncounterErrors", context);
  }

  async willSendResponse(context) {
    this.#note("willSendResponse", context);
    context.response.body.singleResult.extensions = { by: this.#name };
  }
}

const context = async ({ req }) => {
  if (req.headers["x-broken"]) throw new Error("No database");
  return {};
};

test.each([
  "only listens",
  "watches fields",
  "answers",
  "throws in didResolveOperation",
  "throws in executionDidStart",
  "throws in executionDidEnd",
])("a plugin that %s sees and causes what it does in Apollo Server", async (kind) => {
  const [ours, theirs] = [[], []];
  const pluginsOf = (log) => [new Logging(log, "a", "only listens"), new Logging(log, "b", kind)];
  const apollo = new ApolloServer({
    schema: shop().schema,
    logger: fakeLogger(),
    plugins: [...pluginsOf(theirs), ApolloServerPluginInlineTraceDisabled()],
  });
  const listen = { port: 0, host: "127.0.0.1" };
  const expected = await startStandaloneServer(apollo, { listen, context });
  afterTest(() => apollo.stop());
  const { url } = await serve(shop(), { context, logger: fakeLogger(), plugins: pluginsOf(ours) });

  for (const [body, headers] of [
    [{ query: "query Q { product { id } }", variables: { a: 1 }, extensions: { b: 2 } }],
    [{ query: "{ product { id } }", variables: null, operationName: null, extensions: null }],
    [{ query: "{ product { id } refuse }" }],
    [{ query: "query Q { product { id } }", operationName: "Other" }],
    [{ query: "{ product { id } }" }, { "x-broken": "yes" }],
  ]) {
    const answer = async (at) => {
      const reply = await post(at, body, {
        accept: "application/graphql-response+json",
        ...headers,
      });
      return [reply.status, reply.headers.get("content-type"), reply.text];
    };
    expect(await answer(url)).toEqual(await answer(expected.url));
    expect(ours).toEqual(theirs);
  }
  expect(ours.length).toBeGreaterThan(20);
});
