import { isSchema } from "graphql";
import type { Subgraph } from "../model/subgraph";
import { isRecord } from "../common/instances";
import { anObject, assertOptions, aString } from "../common/option-checks";
import type { SubgraphSource } from "../supergraph/internal";
import type { TestServerOptions } from "./hosted-subgraph";
import { type MockedSubgraph, mockSubgraph } from "./mocks/mock-subgraph";

type Built = Subgraph | PromiseLike<Subgraph>;

/** A subgraph with the options of its server. */
export interface ServedSubgraph {
  readonly subgraph: Built;
  /** As for `serveSubgraph`, and `context` may be an object. Default: none. */
  readonly serverOptions?: AnyServerOptions;
}

/** Members differ in their contexts, so the options that read one are left open. */
type AnyServerOptions = Omit<TestServerOptions, "plugins" | "onOperation"> &
  Pick<TestServerOptions<never>, "onOperation"> & { readonly plugins?: readonly object[] };

/** A subgraph module as `subgraft dev` loads it, from `import * as products from "./products"`. */
interface SubgraphModule extends Pick<ServedSubgraph, "serverOptions"> {
  /** The subgraph, or a promise of it. */
  readonly default: Built;
}

export type SupergraphMember = Built | ServedSubgraph | SubgraphModule | MockedSubgraph;

export interface Member {
  readonly source: Omit<SubgraphSource, "url">;
  readonly serverOptions: TestServerOptions;
  /** Deferred until after composition, which gives the best errors for a mock's SDL. */
  readonly build: () => Subgraph;
}

export async function resolveMember(given: SupergraphMember, index: number): Promise<Member> {
  const member: unknown = await given;
  if (isSubgraph(member)) return { source: member, serverOptions: {}, build: () => member };
  if (isRecord(member) && "sdl" in member) {
    assertOptions(member, { name: aString, sdl: aString, mocks: anObject });
    const mocked = member as unknown as MockedSubgraph;
    return {
      source: mocked,
      serverOptions: { compile: false, context: ({ req }) => ({ headers: req.headers }) },
      build: () => mockSubgraph(mocked),
    };
  }
  if (isRecord(member)) {
    if ("subgraph" in member)
      assertOptions(member, { subgraph: anObject, serverOptions: anObject });
    const subgraph = await (member.subgraph ?? member.default);
    const serverOptions = member.serverOptions ?? {};
    if (isSubgraph(subgraph)) return { source: subgraph, serverOptions, build: () => subgraph };
  }
  throw new TypeError(
    `The entry at index ${index} is not a subgraph. Pass what buildSubgraph returns, ` +
      "{ subgraph, serverOptions }, a subgraph's module, or { name, sdl } for one to mock.",
  );
}

function isSubgraph(value: unknown): value is Subgraph {
  return isRecord(value) && isSchema(value.schema);
}
