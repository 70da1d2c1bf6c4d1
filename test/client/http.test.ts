import { getEventListeners, once } from "node:events";
import { parse } from "graphql";
import { createClient, dataOrThrow, ResultError, TransportError } from "subgraft/client";
import { serveSubgraph } from "subgraft/server";
import { shop } from "../server/shop";
import * as documents from "./library/generated";
import { day, serveLibrary } from "./library/serve";
import { failureOf, mockServer, recordingFetch } from "./mock-server";

const { EchoDocument, EverythingDocument, GetBookDocument, Half_brokenDocument, LendDocument } =
  documents;
const date = (number) => new Date(day(number));

let library, client;
beforeAll(async () => {
  library = await serveLibrary();
  client = createClient({ url: library.url });
});
afterAll(() => library.stop());

const echo = async (variables, options, through = client) =>
  dataOrThrow(await through.query(EchoDocument, variables, options)).echo;

async function answering(status, body, headers = {}) {
  const { url } = await mockServer((_req, res) =>
    res.writeHead(status, headers).end(typeof body === "string" ? body : JSON.stringify(body)),
  );
  return createClient({ url: `${url}?key=hunter2` });
}

describe("scalars", () => {
  test("are decoded through aliases, fragments, lists and abstract types", async () => {
    expect(await client.query(EverythingDocument)).toEqual({
      data: {
        first: {
          addedAt: "Dune",
          title: date(1),
          isbn: "0441013597",
          words: 9007199254740993n,
          loans: [[date(2), null], []],
          shelves: [{ x: 1, y: 2 }],
          notes: { addedAt: day(4) },
          sequel: { addedAt: date(5), words: 7n },
        },
        none: null,
        items: [{ addedAt: date(1) }, { addedAt: date(6), seenAt: new Date(86_400_000) }],
        hits: [{ kind: "Book", when: date(3) }, null, { kind: "Film", when: date(7) }],
      },
    });
  });

  test("are encoded in variables, at any depth, and the caller's objects stay as they were", async () => {
    const inner = Object.freeze({ words: 2n ** 64n, after: null, along: [{ x: 3, y: 4 }] });
    const filter = { seen: [new Date(5)], near: { x: 1, y: 2 }, notes: { n: 1n }, and: [inner] };
    expect(await echo({ search: { filter, text: undefined }, at: date(1) })).toEqual({
      at: day(1),
      search: {
        filter: {
          seen: [5],
          near: [1, 2],
          notes: { n: "1" },
          and: [{ words: "18446744073709551616", after: null, along: [[3, 4]] }],
        },
      },
    });
    expect(filter.near).toEqual({ x: 1, y: 2 });
  });

  test("one value may stand for a list", async () => {
    const { search } = await echo({ search: { filter: { and: { seen: new Date(5) } } } });
    expect(search).toEqual({ filter: { and: [{ seen: [5] }] } });
  });

  test.each([
    [{ at: new Date(NaN) }, "Cannot encode the DateTime at variables.at: it is not a valid date."],
    [{ at: "item 1" }, "Cannot encode the DateTime at variables.at"],
    [{ search: { filter: { and: [{ words: 1.5 }] } } }, "variables.search.filter.and.0.words"],
    [{ search: { filter: { notes: { n: NaN } } } }, 'hold NaN at "n"'],
    [{ search: { filter: { notes: { d: new Date(NaN) } } } }, 'hold Invalid Date at "d"'],
    [["1"], "The variables must be an object."],
  ])("a variable that would change its meaning is not sent: %j", async (variables, message) => {
    const { bodies, fetch } = recordingFetch();
    const sending = echo(variables, {}, createClient({ url: library.url, fetch }));
    await expect(sending).rejects.toThrow(message);
    expect(bodies).toEqual([]);
  });

  test.each([
    ['{"data":{"items":[{"addedAt":"soon"}]}}', "DateTime at data.items.0.addedAt: it is not a"],
    ['{"data":{"first":{"words":9007199254740993}}}', "BigInt at data.first.words: a number this"],
    ['{"data":{"first":{"words":""}}}', "BigInt at data.first.words: it is not a whole number."],
    ['{"data":{"first":{"shelves":[5]}}}', "Cannot decode the Point at data.first.shelves.0"],
  ])("a value that cannot be decoded is an error: %s", async (body, message) => {
    const error = await failureOf((await answering(200, body)).query(EverythingDocument));
    expect(error).toBeInstanceOf(TransportError);
    expect(error.message).toContain(message);
  });
});

describe("results", () => {
  test("partial data comes beside its errors, and dataOrThrow keeps both", async () => {
    const result = await client.query(Half_brokenDocument);
    expect(result).toMatchObject({
      data: { book: { addedAt: date(1), broken: null } },
      errors: [{ path: ["book", "broken"], extensions: { code: "TORN" } }],
    });
    const error = await failureOf(Promise.resolve(result).then(dataOrThrow));
    expect(error).toBeInstanceOf(ResultError);
    expect(error).toMatchObject({ ...result, message: "The page is torn. (at book.broken)" });
  });

  test("a refused request is a result too", async () => {
    expect(await client.query("{ nope }")).toMatchObject({
      data: null,
      errors: [{ extensions: { code: "GRAPHQL_VALIDATION_FAILED" } }],
    });
  });

  test("extensions are kept, and an empty list of errors is none", async () => {
    const other = await answering(200, { data: { a: 1 }, errors: [], extensions: { cost: 2 } });
    expect(await other.query("{ a }")).toEqual({ data: { a: 1 }, extensions: { cost: 2 } });
  });

  test("dataOrThrow notices a missing await", async () => {
    const pending = client.query("{ __typename }");
    expect(() => dataOrThrow(pending)).toThrow("await");
    await pending;
  });

  test("texts and parsed documents work, and give JSON", async () => {
    const text = "# a mutation?\nquery ($at: DateTime) { echo(at: $at) items { addedAt } }";
    const data = { echo: { at: day(2) }, items: [{ addedAt: day(1) }, { addedAt: day(6) }] };
    for (const document of [text, parse(text)]) {
      expect(await client.query(document, { at: date(2) })).toEqual({ data });
    }
  });
});

describe("failures", () => {
  test.each([
    [502, "<html>\n  <h1>Bad Gateway</h1>", 'The reply starts: "<html> <h1>Bad Gateway</h1>"'],
    [204, "", "The reply is empty."],
    [200, { ok: true }, "ok"],
    [200, { data: null }, "data"],
    [200, { data: [1] }, "data"],
    [200, "null", "null"],
    [401, { errors: ["no"] }, "no"],
  ])("status %d with %j is no GraphQL result", async (status, body, detail) => {
    const error = await failureOf((await answering(status, body)).query("{ a }"));
    expect(error).toBeInstanceOf(TransportError);
    expect(error.status).toBe(status);
    expect(error.message).toContain(
      `/graphql answered with status ${status} but no GraphQL result`,
    );
    expect(error.message.split("result. ")[1]).toContain(detail);
  });

  test("a redirect to a login page is named", async () => {
    const { url } = await mockServer((req, res) =>
      req.url === "/login" ? res.end("Sign in") : res.writeHead(302, { location: "/login" }).end(),
    );
    await expect(createClient({ url }).query("{ a }")).rejects.toThrow("with a redirect");
  });

  test("a server that is gone is named, with the system's reason", async () => {
    const { server, url } = await mockServer();
    await once(server.close(), "close");
    const error = await failureOf(createClient({ url }).query("{ a }"));
    expect(error).toBeInstanceOf(TransportError);
    expect(error.message).toMatch(`Cannot reach ${url}: connect ECONNREFUSED`);
  });

  test("a reply that breaks off is told from none", async () => {
    const { url } = await mockServer((_req, res) => res.write("{", () => res.socket.end()));
    await expect(createClient({ url }).query("{ a }")).rejects.toThrow("The reply broke off");
  });
});

describe("a signal", () => {
  test("ends the request, with its reason", async () => {
    const { server, url } = await mockServer(() => {});
    const controller = new AbortController();
    const { signal } = controller;
    const failure = failureOf(createClient({ url }).query("{ a }", {}, { signal }));
    const [, res] = await once(server, "request");
    controller.abort("enough");
    expect(await failure).toBe("enough");
    await once(res, "close");
  });

  test("that has aborted sends nothing, even to a fetch that ignores it", async () => {
    const fetch = jest.fn();
    const signal = AbortSignal.abort("late");
    const sending = createClient({ url: library.url, fetch }).query("{ a }", {}, { signal });
    expect(await failureOf(sending)).toBe("late");
    await new Promise(setImmediate);
    expect(fetch).not.toHaveBeenCalled();
  });

  test("does not wait for the headers", async () => {
    const stuck = createClient({ url: library.url, headers: () => new Promise(() => {}) });
    const error = await failureOf(stuck.query("{ a }", {}, { signal: AbortSignal.timeout(1) }));
    expect(error.name).toBe("TimeoutError");
  });

  test("keeps no listener of ours", async () => {
    const { signal } = new AbortController();
    const fetch = async () => Response.json({ data: {} });
    await createClient({ url: library.url, fetch }).query("{ a }", {}, { signal });
    await new Promise(setImmediate);
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });
});

test("headers are asked for each time, and a call's own win", async () => {
  let count = 0;
  const headers = async () => new Headers({ Authorization: `token ${++count}` });
  const signedIn = createClient({ url: new URL(library.url), headers });
  const seen = async (headers) => (await echo({}, { headers }, signedIn)).authorization;
  expect([
    await seen(),
    await seen(),
    await seen({ AUTHORIZATION: "own" }),
    await seen({ authorization: undefined }),
  ]).toEqual(["token 1", "token 2", "own", undefined]);
});

describe("persisted queries", () => {
  const sent = (bodies) =>
    bodies.map(({ query, extensions }) => [extensions && "hash", query && "text"].join(" ").trim());
  const persisting = (persistedQueries, url = library.url) => {
    const { bodies, fetch } = recordingFetch();
    return { bodies, ...createClient({ url, fetch, persistedQueries }) };
  };

  test("the text goes to the gateway once, and a mutation runs once for each call", async () => {
    const { bodies, mutate } = persisting(true);
    await mutate(LendDocument, { id: "a" });
    expect(await mutate(LendDocument, { id: "b" })).toEqual({ data: { lend: 2 } });
    expect(sent(bodies)).toEqual(["hash", "hash text", "hash"]);
    expect(library.loans).toEqual(["a", "b"]);
  });

  test("a text is hashed as the server does it", async () => {
    const { bodies, query } = persisting(true);
    const text = '{ book(id: "é") { id } }';
    await query(text);
    expect(await query(text)).toEqual({ data: { book: null } });
    expect(sent(bodies)).toEqual(["hash", "hash text", "hash"]);
  });

  test('"only" never sends the text', async () => {
    const { bodies, query } = persisting("only");
    const { errors } = await query(GetBookDocument, { id: "1" });
    expect(errors[0].extensions.code).toBe("PERSISTED_QUERY_NOT_FOUND");
    await persisting(true).query(GetBookDocument, { id: "1" });
    expect(dataOrThrow(await query(GetBookDocument, { id: "1" })).book.title).toBe("Dune");
    expect(sent(bodies)).toEqual(["hash", "hash"]);
  });

  test("a server that takes no hashes is not asked again", async () => {
    const options = { port: 0, stopOnSignals: false, persistedQueries: false };
    const server = await serveSubgraph(shop(), options);
    const { bodies, query } = persisting(true, server.url);
    const results = [await query("{ product { id } }"), await query("{ product { id } }")];
    await server.stop();
    expect(results).toEqual(Array(2).fill({ data: { product: { id: "1" } } }));
    expect(sent(bodies)).toEqual(["hash", "text", "text"]);
  });

  test("a resolver's error of the same name repeats no mutation", async () => {
    const body = { data: null, errors: [{ message: "PersistedQueryNotFound", path: ["lend"] }] };
    const { url } = await mockServer((_req, res) => res.end(JSON.stringify(body)));
    const { bodies, mutate } = persisting(true, url);
    expect(await mutate(LendDocument, { id: "1" })).toEqual(body);
    expect(sent(bodies)).toEqual(["hash"]);
  });
});

describe("misuse", () => {
  test.each([
    [undefined, "The options must be an object"],
    [{}, '"url" must be a URL that starts with http'],
    [{ url: "localhost:4000" }, '"url" must be a URL that starts with http'],
    [{ url: "/graphql" }, '"url" must be a URL that starts with http'],
    [{ url: "http://ann:hunter2@localhost" }, 'cannot hold a user or a password. Send them in "h'],
    [{ uri: "http://localhost" }, 'There is no option "uri". The options are url,'],
    [{ url: "http://localhost", persistedQueries: "yes" }, 'must be true, false or "only"'],
  ])("createClient(%j)", (options, message) => {
    expect(() => createClient(options)).toThrow(message);
  });

  test.each([
    [[LendDocument, { id: "1" }], "Lend is a mutation: call mutate(), not query()."],
    [["subscription { a }"], "is a subscription: call subscribe(), not query()."],
    [[parse("subscription Due { a }")], "Due is a subscription: call subscribe(), not query()."],
    [
      ['fragment query on A @a(b: { c: "}" }) { d { e } } # query\n subscription { ...query }'],
      "is a subscription: call subscribe(), not query().",
    ],
    [["{ a }", { a: [{ b: new File(["x"], "x.txt") }] }], /a File at "b".*does not upload files/],
    [["{ a }", { a: Object.assign(new Blob(["x"]), { path: "x" }) }], 'a Blob at "a"'],
    [["{ a }", { a: new Set([1]) }], 'a Set at "a", which JSON cannot carry'],
    [["{ a }", { a: Promise.resolve(1) }], 'a Promise at "a"'],
    [[documents.CardFragmentDoc], "must hold one operation, but this has 0."],
    [[parse("query A { a } query B { a }")], "but this has 2."],
    [[undefined], "must be a GraphQL document"],
    [["{ a }", {}, { timeout: 1 }], 'There is no option "timeout"'],
    [["{ a }", {}, { signal: new AbortController() }], '"signal" must be an AbortSignal'],
  ])("query, case %#", async (args, message) => {
    await expect(client.query(...args)).rejects.toThrow(message);
  });

  test("a header that cannot be sent is named, but not quoted", async () => {
    const error = await failureOf(echo({}, { headers: { authorization: "hunter2\nx: y" } }));
    expect(error.message).toMatch(/^Cannot send the header "authorization"/);
    expect(error.message).not.toContain("hunter2");
  });
});
