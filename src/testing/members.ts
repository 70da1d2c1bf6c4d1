import { type GraphQLSchema, isSchema } from "graphql";
import { assertSameGraphql } from "../common/graphql-install";
import type { Subgraph } from "../model/subgraph";
import { isRecord } from "../common/instances";
import { didYouMean } from "../common/suggestions";
import { anObject, assertOptions, aString } from "../common/option-checks";
import type { SubgraphSource } from "../supergraph/internal";
import type { TestServerOptions } from "./hosted-subgraph";
import { type MockedSubgraph, mockServerOptions, mockSubgraph } from "./mocks/mock-subgraph";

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

/** Mocks for a subgraph whose schema is in the option `supergraph`. */
type MocksByName = Required<Pick<MockedSubgraph, "name" | "mocks">>;

export type SupergraphMember =
  Built | ServedSubgraph | SubgraphModule | MockedSubgraph | MocksByName;

export interface TestMember {
  readonly source: Omit<SubgraphSource, "url">;
  readonly serverOptions: TestServerOptions;
  /** Deferred until after composition, which gives the best errors for a mock's SDL. */
  readonly build: (api: GraphQLSchema) => Subgraph;
}

/** The listed members, and a mock for each subgraph of the supergraph that they do not replace. */
export async function resolveMembers(
  given: readonly SupergraphMember[],
  supergraph: readonly SubgraphSource[],
): Promise<TestMember[]> {
  const listed = await Promise.all(given.map((it, index) => resolveMember(it, index, supergraph)));
  const rest = supergraph.filter(({ name }) => !listed.some(({ source }) => source.name === name));
  return [...listed, ...rest.map(toMock)];
}

function toMock(source: MockedSubgraph): TestMember {
  return {
    source,
    serverOptions: mockServerOptions,
    build: (api) => mockSubgraph(source, () => api),
  };
}

async function resolveMember(
  given: SupergraphMember,
  index: number,
  supergraph: readonly SubgraphSource[],
): Promise<TestMember> {
  const member: unknown = await given;
  if (isSubgraph(member)) return { source: member, serverOptions: {}, build: () => member };
  if (isRecord(member) && ("sdl" in member || ("name" in member && "mocks" in member))) {
    assertOptions(member, { name: aString, sdl: aString, mocks: anObject });
    const mocked = member as unknown as MockedSubgraph;
    if ("sdl" in member) return toMock(mocked);
    const known = supergraph.find(({ name }) => name === member.name);
    if (known) return toMock({ ...known, ...mocked });
    const hint = didYouMean(
      mocked.name,
      supergraph.map(({ name }) => name),
    );
    throw new TypeError(
      `The mock "${mocked.name}" needs an sdl, or the option "supergraph" with a subgraph of that name.${hint}`,
    );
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
  if (!isRecord(value)) return false;
  assertSameGraphql(value.schema);
  return isSchema(value.schema);
}
