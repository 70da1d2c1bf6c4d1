// Written by `subgraft client`. Edit the operations and run it again.
/* eslint-disable */
import { point as $Point } from "./point";

/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };

/** Apollo Client and urql read its first two types, and subgraft/client the last two. */
export interface TypedDocument<Data, Variables, DecodedData, DecodedVariables> {
  readonly kind: any;
  readonly definitions: readonly any[];
  __apiType?: (variables: Variables) => Data;
  readonly subgraft: {
    readonly text: string;
    readonly hash: string;
    readonly scalars?: unknown;
    decoded?: (variables: DecodedVariables) => DecodedData;
  };
}

/** Each custom scalar as it is in JSON, and as subgraft/client takes and gives it. */
export type Scalars = {
  BigInt: { json: string | number; decoded: bigint };
  DateTime: { json: string; decoded: Date };
  Isbn: { json: unknown; decoded: unknown };
  JSON: { json: unknown; decoded: unknown };
  Point: { json: ReturnType<typeof $Point.encode>; decoded: ReturnType<typeof $Point.decode> };
  Timestamp: { json: number; decoded: Date };
};

/** Ends a comment *\/ early, if it is not escaped. */
export type Format = "PAPER" | "AUDIO";

export type Filter = {
  after?: Scalars["DateTime"]["json"] | null | undefined;
  seen?: Array<Scalars["Timestamp"]["json"]> | null | undefined;
  words?: Scalars["BigInt"]["json"] | null | undefined;
  near?: Scalars["Point"]["json"] | null | undefined;
  along?: Array<Scalars["Point"]["json"]> | null | undefined;
  format?: Format | null | undefined;
  notes?: Scalars["JSON"]["json"] | null | undefined;
  and?: Array<Filter> | null | undefined;
};

export type Search = {
  filter?: Filter | null | undefined;
  text?: string | null | undefined;
};

export type Record_ = {
  text?: string | null | undefined;
};

export type AddedSubscriptionVariables = Exact<{
  after?: Scalars["DateTime"]["json"] | null | undefined;
}>;

export type AddedSubscription = { added: { title: string; addedAt: Scalars["DateTime"]["json"] } };

export type CardFragment = { title: string; format: Format; addedAt: Scalars["DateTime"]["json"] };

export type Date_QueryVariables = Exact<{
  record?: Record_ | null | undefined;
}>;

export type Date_Query = { find: Array<{ name: string | null }> | null };

type Dates_Book_Fragment = { addedAt: Scalars["DateTime"]["json"] };

type Dates_Film_Fragment = { addedAt: Scalars["DateTime"]["json"] };

export type DatesFragment = Dates_Book_Fragment | Dates_Film_Fragment;

export type EchoQueryVariables = Exact<{
  search?: Search | null | undefined;
  at?: Scalars["DateTime"]["json"] | null | undefined;
}>;

export type EchoQuery = { echo: Scalars["JSON"]["json"] | null };

export type EverythingQueryVariables = Exact<{ [key: string]: never }>;

export type EverythingQuery = {
  first: {
    isbn: Scalars["Isbn"]["json"] | null;
    words: Scalars["BigInt"]["json"] | null;
    loans: Array<Array<Scalars["DateTime"]["json"] | null>> | null;
    shelves: Array<Scalars["Point"]["json"]>;
    notes: Scalars["JSON"]["json"] | null;
    printedAt?: Scalars["DateTime"]["json"] | null;
    addedAt: string;
    title: Scalars["DateTime"]["json"];
    sequel: {
      addedAt: Scalars["DateTime"]["json"];
      words: Scalars["BigInt"]["json"] | null;
    } | null;
  } | null;
  none: { addedAt: Scalars["DateTime"]["json"] } | null;
  items: Array<
    | { addedAt: Scalars["DateTime"]["json"] }
    | { addedAt: Scalars["DateTime"]["json"]; seenAt: Scalars["Timestamp"]["json"] | null }
  >;
  hits: Array<
    | { kind: "Book"; when: Scalars["DateTime"]["json"] | null }
    | { kind: "Film"; when: Scalars["DateTime"]["json"] | null }
    | null
  >;
};

export type GetBookQueryVariables = Exact<{
  id: string | number;
}>;

export type GetBookQuery = {
  book: { id: string; title: string; format: Format; addedAt: Scalars["DateTime"]["json"] } | null;
};

export type Half_brokenQueryVariables = Exact<{ [key: string]: never }>;

export type Half_brokenQuery = {
  book: { addedAt: Scalars["DateTime"]["json"]; broken: string | null } | null;
};

export type LendMutationVariables = Exact<{
  id: string | number;
}>;

export type LendMutation = { lend: number };

export type MaybeQueryVariables = Exact<{
  all: boolean;
}>;

export type MaybeQuery = {
  book: {
    title: string;
    format?: Format;
    addedAt?: Scalars["DateTime"]["json"];
    sequel: { id: string; title?: string } | null;
    next?: { title: string } | null;
  } | null;
  items: Array<
    | { id: string; addedAt?: Scalars["DateTime"]["json"] }
    | { id: string; addedAt?: Scalars["DateTime"]["json"] }
  >;
  books: Array<{ id: string } | Record<never, never> | null>;
  hits: Array<
    | {
        __typename: "Book";
        id: string;
        title?: string;
        format?: Format;
        addedAt?: Scalars["DateTime"]["json"];
      }
    | { __typename: "Film"; id: string }
    | null
  >;
};

/** The same types as subgraft/client takes and gives them, with scalars decoded. */
export declare namespace Decoded {
  /** Ends a comment *\/ early, if it is not escaped. */
  export type Format = "PAPER" | "AUDIO";

  export type Filter = {
    after?: Scalars["DateTime"]["decoded"] | null | undefined;
    seen?: Array<Scalars["Timestamp"]["decoded"]> | null | undefined;
    words?: Scalars["BigInt"]["decoded"] | null | undefined;
    near?: Scalars["Point"]["decoded"] | null | undefined;
    along?: Array<Scalars["Point"]["decoded"]> | null | undefined;
    format?: Format | null | undefined;
    notes?: Scalars["JSON"]["decoded"] | null | undefined;
    and?: Array<Filter> | null | undefined;
  };

  export type Search = {
    filter?: Filter | null | undefined;
    text?: string | null | undefined;
  };

  export type Record_ = {
    text?: string | null | undefined;
  };

  export type AddedSubscriptionVariables = Exact<{
    after?: Scalars["DateTime"]["decoded"] | null | undefined;
  }>;

  export type AddedSubscription = {
    added: { title: string; addedAt: Scalars["DateTime"]["decoded"] };
  };

  export type CardFragment = {
    title: string;
    format: Format;
    addedAt: Scalars["DateTime"]["decoded"];
  };

  export type Date_QueryVariables = Exact<{
    record?: Record_ | null | undefined;
  }>;

  export type Date_Query = { find: Array<{ name: string | null }> | null };

  type Dates_Book_Fragment = { addedAt: Scalars["DateTime"]["decoded"] };

  type Dates_Film_Fragment = { addedAt: Scalars["DateTime"]["decoded"] };

  export type DatesFragment = Dates_Book_Fragment | Dates_Film_Fragment;

  export type EchoQueryVariables = Exact<{
    search?: Search | null | undefined;
    at?: Scalars["DateTime"]["decoded"] | null | undefined;
  }>;

  export type EchoQuery = { echo: Scalars["JSON"]["decoded"] | null };

  export type EverythingQueryVariables = Exact<{ [key: string]: never }>;

  export type EverythingQuery = {
    first: {
      isbn: Scalars["Isbn"]["decoded"] | null;
      words: Scalars["BigInt"]["decoded"] | null;
      loans: Array<Array<Scalars["DateTime"]["decoded"] | null>> | null;
      shelves: Array<Scalars["Point"]["decoded"]>;
      notes: Scalars["JSON"]["decoded"] | null;
      printedAt?: Scalars["DateTime"]["decoded"] | null;
      addedAt: string;
      title: Scalars["DateTime"]["decoded"];
      sequel: {
        addedAt: Scalars["DateTime"]["decoded"];
        words: Scalars["BigInt"]["decoded"] | null;
      } | null;
    } | null;
    none: { addedAt: Scalars["DateTime"]["decoded"] } | null;
    items: Array<
      | { addedAt: Scalars["DateTime"]["decoded"] }
      | { addedAt: Scalars["DateTime"]["decoded"]; seenAt: Scalars["Timestamp"]["decoded"] | null }
    >;
    hits: Array<
      | { kind: "Book"; when: Scalars["DateTime"]["decoded"] | null }
      | { kind: "Film"; when: Scalars["DateTime"]["decoded"] | null }
      | null
    >;
  };

  export type GetBookQueryVariables = Exact<{
    id: string | number;
  }>;

  export type GetBookQuery = {
    book: {
      id: string;
      title: string;
      format: Format;
      addedAt: Scalars["DateTime"]["decoded"];
    } | null;
  };

  export type Half_brokenQueryVariables = Exact<{ [key: string]: never }>;

  export type Half_brokenQuery = {
    book: { addedAt: Scalars["DateTime"]["decoded"]; broken: string | null } | null;
  };

  export type LendMutationVariables = Exact<{
    id: string | number;
  }>;

  export type LendMutation = { lend: number };

  export type MaybeQueryVariables = Exact<{
    all: boolean;
  }>;

  export type MaybeQuery = {
    book: {
      title: string;
      format?: Format;
      addedAt?: Scalars["DateTime"]["decoded"];
      sequel: { id: string; title?: string } | null;
      next?: { title: string } | null;
    } | null;
    items: Array<
      | { id: string; addedAt?: Scalars["DateTime"]["decoded"] }
      | { id: string; addedAt?: Scalars["DateTime"]["decoded"] }
    >;
    books: Array<{ id: string } | Record<never, never> | null>;
    hits: Array<
      | {
          __typename: "Book";
          id: string;
          title?: string;
          format?: Format;
          addedAt?: Scalars["DateTime"]["decoded"];
        }
      | { __typename: "Film"; id: string }
      | null
    >;
  };
}

export const AddedDocument: TypedDocument<
  AddedSubscription,
  AddedSubscriptionVariables,
  Decoded.AddedSubscription,
  Decoded.AddedSubscriptionVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"Added"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"after"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"DateTime"}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"added"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"after"},"value":{"kind":"Variable","name":{"kind":"Name","value":"after"}}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"title"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]}]}}]}}],
  subgraft: {
    text: "subscription Added($after: DateTime) {\n  added(after: $after) {\n    title\n    addedAt\n  }\n}",
    hash: "baf4f03cf3b5ec78e81bc7177ae9540be320f2944938682eeea806c1d99def52",
    scalars: {
      data: { added: { addedAt: "DateTime" } },
      variables: { after: "DateTime" },
      inputs: {},
      codecs: { DateTime: "isoDate" },
    },
  },
};

export const CardFragmentDoc: TypedDocument<CardFragment, unknown, Decoded.CardFragment, unknown> =
  {
    kind: "Document",
    // prettier-ignore
    definitions: [{"kind":"FragmentDefinition","name":{"kind":"Name","value":"card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Book"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"title"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"format"},"arguments":[],"directives":[]},{"kind":"FragmentSpread","name":{"kind":"Name","value":"Dates"},"directives":[]}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Dates"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Item"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]}]}}],
    subgraft: {
      text: "fragment card on Book {\n  title\n  format\n  ...Dates\n}\n\nfragment Dates on Item {\n  addedAt\n}",
      hash: "17ca14ded0dee535403ffb9f0b1fa06da4f47612ffa5dd601f1177328a9c19b8",
    },
  };

export const DateDocument: TypedDocument<
  Date_Query,
  Date_QueryVariables,
  Decoded.Date_Query,
  Decoded.Date_QueryVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Date"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"record"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"Record"}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"find"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"record"},"value":{"kind":"Variable","name":{"kind":"Name","value":"record"}}},{"kind":"Argument","name":{"kind":"Name","value":"query"},"value":{"kind":"ObjectValue","fields":[{"kind":"ObjectField","name":{"kind":"Name","value":"title"},"value":{"kind":"StringValue","value":"` ${x} */ \\ \" </script>","block":false}}]}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"},"arguments":[],"directives":[]}]}}]}}],
  subgraft: {
    text: 'query Date($record: Record) {\n  find(record: $record, query: {title: "` ${x} */ \\\\ \\" </script>"}) {\n    name\n  }\n}',
    hash: "ab1a856863621abfc9045cb19b4b8aee8fdc8ac7e77c257285c7273be307b675",
  },
};

export const DatesFragmentDoc: TypedDocument<
  DatesFragment,
  unknown,
  Decoded.DatesFragment,
  unknown
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Dates"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Item"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]}]}}],
  subgraft: {
    text: "fragment Dates on Item {\n  addedAt\n}",
    hash: "70fdb49e886807d63a3463e9b15a01b2a84ec9bdbda984f07605539f261877c9",
  },
};

export const EchoDocument: TypedDocument<
  EchoQuery,
  EchoQueryVariables,
  Decoded.EchoQuery,
  Decoded.EchoQueryVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Echo"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"search"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"Search"}},"directives":[]},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"at"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"DateTime"}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"echo"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"search"},"value":{"kind":"Variable","name":{"kind":"Name","value":"search"}}},{"kind":"Argument","name":{"kind":"Name","value":"at"},"value":{"kind":"Variable","name":{"kind":"Name","value":"at"}}}],"directives":[]}]}}],
  subgraft: {
    text: "query Echo($search: Search, $at: DateTime) {\n  echo(search: $search, at: $at)\n}",
    hash: "febc0ddbb1f4e3c65e4b43bf6c4b57e95196d60572d6d87e6ab6da4cffddfcde",
    scalars: {
      data: {},
      variables: { search: "Search", at: "DateTime" },
      inputs: {
        Search: { filter: "Filter" },
        Filter: {
          after: "DateTime",
          seen: ["Timestamp"],
          words: "BigInt",
          near: "Point",
          along: ["Point"],
          and: ["Filter"],
        },
      },
      codecs: { BigInt: "bigint", DateTime: "isoDate", Point: $Point, Timestamp: "epochDate" },
    },
  },
};

export const EverythingDocument: TypedDocument<
  EverythingQuery,
  EverythingQueryVariables,
  Decoded.EverythingQuery,
  Decoded.EverythingQueryVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Everything"},"variableDefinitions":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"first"},"name":{"kind":"Name","value":"book"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"StringValue","value":"1","block":false}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"addedAt"},"name":{"kind":"Name","value":"title"},"arguments":[],"directives":[]},{"kind":"Field","alias":{"kind":"Name","value":"title"},"name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"isbn"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"words"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"loans"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"shelves"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"notes"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"sequel"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]}]}},{"kind":"InlineFragment","directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"sequel"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"words"},"arguments":[],"directives":[]}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"printedAt"},"arguments":[],"directives":[{"kind":"Directive","name":{"kind":"Name","value":"skip"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"if"},"value":{"kind":"BooleanValue","value":true}}]}]}]}},{"kind":"Field","alias":{"kind":"Name","value":"none"},"name":{"kind":"Name","value":"book"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"StringValue","value":"0","block":false}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]}]}},{"kind":"Field","name":{"kind":"Name","value":"items"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Dates"},"directives":[]},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Film"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"seenAt"},"arguments":[],"directives":[]}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"hits"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"kind"},"name":{"kind":"Name","value":"__typename"},"arguments":[],"directives":[]},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Book"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"when"},"name":{"kind":"Name","value":"printedAt"},"arguments":[],"directives":[]}]}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Film"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","alias":{"kind":"Name","value":"when"},"name":{"kind":"Name","value":"shotAt"},"arguments":[],"directives":[]}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Dates"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Item"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]}]}}],
  subgraft: {
    text: 'query Everything {\n  first: book(id: "1") {\n    addedAt: title\n    title: addedAt\n    isbn\n    words\n    loans\n    shelves\n    notes\n    sequel {\n      addedAt\n    }\n    ... {\n      sequel {\n        words\n      }\n    }\n    printedAt @skip(if: true)\n  }\n  none: book(id: "0") {\n    addedAt\n  }\n  items {\n    ...Dates\n    ... on Film {\n      seenAt\n    }\n  }\n  hits {\n    kind: __typename\n    ... on Book {\n      when: printedAt\n    }\n    ... on Film {\n      when: shotAt\n    }\n  }\n}\n\nfragment Dates on Item {\n  addedAt\n}',
    hash: "ff33fd8e0412ff1b0cc553d6197610cfdb0cca4ac01b523182bfcb74c72fe7ed",
    scalars: {
      data: {
        first: {
          title: "DateTime",
          words: "BigInt",
          loans: [["DateTime"]],
          shelves: ["Point"],
          sequel: { addedAt: "DateTime", words: "BigInt" },
          printedAt: "DateTime",
        },
        none: { addedAt: "DateTime" },
        items: [{ addedAt: "DateTime", seenAt: "Timestamp" }],
        hits: [{ when: "DateTime" }],
      },
      variables: {},
      inputs: {},
      codecs: { BigInt: "bigint", DateTime: "isoDate", Point: $Point, Timestamp: "epochDate" },
    },
  },
};

export const GetBookDocument: TypedDocument<
  GetBookQuery,
  GetBookQueryVariables,
  Decoded.GetBookQuery,
  Decoded.GetBookQueryVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"GetBook"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"book"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"},"arguments":[],"directives":[]},{"kind":"FragmentSpread","name":{"kind":"Name","value":"card"},"directives":[]}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Book"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"title"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"format"},"arguments":[],"directives":[]},{"kind":"FragmentSpread","name":{"kind":"Name","value":"Dates"},"directives":[]}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Dates"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Item"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]}]}}],
  subgraft: {
    text: "query GetBook($id: ID!) {\n  book(id: $id) {\n    id\n    ...card\n  }\n}\n\nfragment card on Book {\n  title\n  format\n  ...Dates\n}\n\nfragment Dates on Item {\n  addedAt\n}",
    hash: "9580bddaf08645c52b08abd9585906ea2e81928d040df9e56e83971c5f3a197b",
    scalars: {
      data: { book: { addedAt: "DateTime" } },
      variables: {},
      inputs: {},
      codecs: { DateTime: "isoDate" },
    },
  },
};

export const Half_brokenDocument: TypedDocument<
  Half_brokenQuery,
  Half_brokenQueryVariables,
  Decoded.Half_brokenQuery,
  Decoded.Half_brokenQueryVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"half_broken"},"variableDefinitions":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"book"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"StringValue","value":"1","block":false}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"broken"},"arguments":[],"directives":[]}]}}]}}],
  subgraft: {
    text: 'query half_broken {\n  book(id: "1") {\n    addedAt\n    broken\n  }\n}',
    hash: "f7f414ddf4b91ebc24429b16fb3e6e315f70252c91e66164d3c926b3c2cdab5b",
    scalars: {
      data: { book: { addedAt: "DateTime" } },
      variables: {},
      inputs: {},
      codecs: { DateTime: "isoDate" },
    },
  },
};

export const LendDocument: TypedDocument<
  LendMutation,
  LendMutationVariables,
  Decoded.LendMutation,
  Decoded.LendMutationVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"Lend"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"lend"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"directives":[]}]}}],
  subgraft: {
    text: "mutation Lend($id: ID!) {\n  lend(id: $id)\n}",
    hash: "4596bc2567a3486bcbdf23d4e783edbfcfac6d6a5cc2d1a7e5caf09f484ac633",
  },
};

export const MaybeDocument: TypedDocument<
  MaybeQuery,
  MaybeQueryVariables,
  Decoded.MaybeQuery,
  Decoded.MaybeQueryVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Maybe"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"all"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Boolean"}}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"book"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"StringValue","value":"1","block":false}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"title"},"arguments":[],"directives":[]},{"kind":"FragmentSpread","name":{"kind":"Name","value":"card"},"directives":[{"kind":"Directive","name":{"kind":"Name","value":"include"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"if"},"value":{"kind":"Variable","name":{"kind":"Name","value":"all"}}}]}]},{"kind":"Field","name":{"kind":"Name","value":"sequel"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"},"arguments":[],"directives":[]}]}},{"kind":"Field","name":{"kind":"Name","value":"sequel"},"arguments":[],"directives":[{"kind":"Directive","name":{"kind":"Name","value":"include"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"if"},"value":{"kind":"Variable","name":{"kind":"Name","value":"all"}}}]}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"title"},"arguments":[],"directives":[]}]}},{"kind":"Field","alias":{"kind":"Name","value":"next"},"name":{"kind":"Name","value":"sequel"},"arguments":[],"directives":[{"kind":"Directive","name":{"kind":"Name","value":"include"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"if"},"value":{"kind":"Variable","name":{"kind":"Name","value":"all"}}}]}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"title"},"arguments":[],"directives":[]}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"items"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"},"arguments":[],"directives":[]},{"kind":"InlineFragment","directives":[{"kind":"Directive","name":{"kind":"Name","value":"skip"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"if"},"value":{"kind":"Variable","name":{"kind":"Name","value":"all"}}}]}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"Dates"},"directives":[]}]}}]}},{"kind":"Field","alias":{"kind":"Name","value":"books"},"name":{"kind":"Name","value":"hits"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Book"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"},"arguments":[],"directives":[]}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"hits"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"__typename"},"arguments":[],"directives":[]},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Hit"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Item"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"},"arguments":[],"directives":[]},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Book"}},"directives":[{"kind":"Directive","name":{"kind":"Name","value":"include"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"if"},"value":{"kind":"Variable","name":{"kind":"Name","value":"all"}}}]}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"card"},"directives":[]}]}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"card"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Book"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"title"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"format"},"arguments":[],"directives":[]},{"kind":"FragmentSpread","name":{"kind":"Name","value":"Dates"},"directives":[]}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"Dates"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Item"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addedAt"},"arguments":[],"directives":[]}]}}],
  subgraft: {
    text: 'query Maybe($all: Boolean!) {\n  book(id: "1") {\n    title\n    ...card @include(if: $all)\n    sequel {\n      id\n    }\n    sequel @include(if: $all) {\n      title\n    }\n    next: sequel @include(if: $all) {\n      title\n    }\n  }\n  items {\n    id\n    ... @skip(if: $all) {\n      ...Dates\n    }\n  }\n  books: hits {\n    ... on Book {\n      id\n    }\n  }\n  hits {\n    __typename\n    ... on Hit {\n      ... on Item {\n        id\n        ... on Book @include(if: $all) {\n          ...card\n        }\n      }\n    }\n  }\n}\n\nfragment card on Book {\n  title\n  format\n  ...Dates\n}\n\nfragment Dates on Item {\n  addedAt\n}',
    hash: "482f585a95c4a2ecd1061a3c4125f65a98fd4cefd9f25789d12f08219647ef24",
    scalars: {
      data: {
        book: { addedAt: "DateTime" },
        items: [{ addedAt: "DateTime" }],
        hits: [{ addedAt: "DateTime" }],
      },
      variables: {},
      inputs: {},
      codecs: { DateTime: "isoDate" },
    },
  },
};
