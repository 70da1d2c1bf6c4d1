// Written by `subgraft client`. Edit the operations and run it again.
/* eslint-disable */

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
  DateTimeISO: { json: string; decoded: Date };
  JSON: { json: unknown; decoded: unknown };
};

/** A field that is left out keeps its value. */
export type UpdateProductInput = {
  /** May be left out, but may not be null. */
  name?: string | null | undefined;
  /** Null clears it. */
  description?: string | null | undefined;
  /** May be left out, but may not be null. */
  priceCents?: number | null | undefined;
  /** May be left out, but may not be null. */
  weightGrams?: number | null | undefined;
};

export type AddReviewInput = {
  productId: string | number;
  authorId: string | number;
  /** From 1 to 5. */
  rating: number;
  body: string;
};

export type AddReviewMutationVariables = Exact<{
  input: AddReviewInput;
}>;

export type AddReviewMutation = { addReview: { id: string } };

export type ProductPageQueryVariables = Exact<{
  id: string | number;
}>;

export type ProductPageQuery = {
  product: {
    name: string;
    updatedAt: Scalars["DateTimeISO"]["json"];
    shippingCents: number;
    reviews: Array<{
      rating: number;
      createdAt: Scalars["DateTimeISO"]["json"];
      author: { name: string };
    }>;
  } | null;
};

export type ReviewAddedSubscriptionVariables = Exact<{
  productId: string | number;
}>;

export type ReviewAddedSubscription = {
  reviewAdded: {
    rating: number;
    createdAt: Scalars["DateTimeISO"]["json"];
    author: { name: string };
    product: { name: string } | null;
  };
};

export type ReviewCardFragment = {
  rating: number;
  createdAt: Scalars["DateTimeISO"]["json"];
  author: { name: string };
};

export type UpdateProductMutationVariables = Exact<{
  id: string | number;
  input: UpdateProductInput;
}>;

export type UpdateProductMutation = {
  updateProduct: {
    name: string;
    description: string | null;
    priceCents: number;
    updatedAt: Scalars["DateTimeISO"]["json"];
  };
};

/** The same types as subgraft/client takes and gives them, with scalars decoded. */
export declare namespace Decoded {
  /** A field that is left out keeps its value. */
  export type UpdateProductInput = {
    /** May be left out, but may not be null. */
    name?: string | null | undefined;
    /** Null clears it. */
    description?: string | null | undefined;
    /** May be left out, but may not be null. */
    priceCents?: number | null | undefined;
    /** May be left out, but may not be null. */
    weightGrams?: number | null | undefined;
  };

  export type AddReviewInput = {
    productId: string | number;
    authorId: string | number;
    /** From 1 to 5. */
    rating: number;
    body: string;
  };

  export type AddReviewMutationVariables = Exact<{
    input: AddReviewInput;
  }>;

  export type AddReviewMutation = { addReview: { id: string } };

  export type ProductPageQueryVariables = Exact<{
    id: string | number;
  }>;

  export type ProductPageQuery = {
    product: {
      name: string;
      updatedAt: Scalars["DateTimeISO"]["decoded"];
      shippingCents: number;
      reviews: Array<{
        rating: number;
        createdAt: Scalars["DateTimeISO"]["decoded"];
        author: { name: string };
      }>;
    } | null;
  };

  export type ReviewAddedSubscriptionVariables = Exact<{
    productId: string | number;
  }>;

  export type ReviewAddedSubscription = {
    reviewAdded: {
      rating: number;
      createdAt: Scalars["DateTimeISO"]["decoded"];
      author: { name: string };
      product: { name: string } | null;
    };
  };

  export type ReviewCardFragment = {
    rating: number;
    createdAt: Scalars["DateTimeISO"]["decoded"];
    author: { name: string };
  };

  export type UpdateProductMutationVariables = Exact<{
    id: string | number;
    input: UpdateProductInput;
  }>;

  export type UpdateProductMutation = {
    updateProduct: {
      name: string;
      description: string | null;
      priceCents: number;
      updatedAt: Scalars["DateTimeISO"]["decoded"];
    };
  };
}

export const AddReviewDocument: TypedDocument<
  AddReviewMutation,
  AddReviewMutationVariables,
  Decoded.AddReviewMutation,
  Decoded.AddReviewMutationVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"AddReview"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"input"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"AddReviewInput"}}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"addReview"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"input"},"value":{"kind":"Variable","name":{"kind":"Name","value":"input"}}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"},"arguments":[],"directives":[]}]}}]}}],
  subgraft: {
    text: "mutation AddReview($input: AddReviewInput!) {\n  addReview(input: $input) {\n    id\n  }\n}",
    hash: "95a25b3910ae5a370aa5df9e5d0f084ef7a064bd6802e59223b37ff69621bf89",
  },
};

export const ProductPageDocument: TypedDocument<
  ProductPageQuery,
  ProductPageQueryVariables,
  Decoded.ProductPageQuery,
  Decoded.ProductPageQueryVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"ProductPage"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"product"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"updatedAt"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"shippingCents"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"reviews"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ReviewCard"},"directives":[]}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ReviewCard"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Review"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"rating"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"createdAt"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"author"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"},"arguments":[],"directives":[]}]}}]}}],
  subgraft: {
    text: "query ProductPage($id: ID!) {\n  product(id: $id) {\n    name\n    updatedAt\n    shippingCents\n    reviews {\n      ...ReviewCard\n    }\n  }\n}\n\nfragment ReviewCard on Review {\n  rating\n  createdAt\n  author {\n    name\n  }\n}",
    hash: "f3a118324f5733122d12d1e4a7492e0a0ce48c00f3766f27ebc23b70ffc108ef",
    scalars: {
      data: { product: { updatedAt: "DateTimeISO", reviews: [{ createdAt: "DateTimeISO" }] } },
      variables: {},
      inputs: {},
      codecs: { DateTimeISO: "isoDate" },
    },
  },
};

export const ReviewAddedDocument: TypedDocument<
  ReviewAddedSubscription,
  ReviewAddedSubscriptionVariables,
  Decoded.ReviewAddedSubscription,
  Decoded.ReviewAddedSubscriptionVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"subscription","name":{"kind":"Name","value":"ReviewAdded"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"productId"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"reviewAdded"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"productId"},"value":{"kind":"Variable","name":{"kind":"Name","value":"productId"}}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"ReviewCard"},"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"product"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"},"arguments":[],"directives":[]}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ReviewCard"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Review"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"rating"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"createdAt"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"author"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"},"arguments":[],"directives":[]}]}}]}}],
  subgraft: {
    text: "subscription ReviewAdded($productId: ID!) {\n  reviewAdded(productId: $productId) {\n    ...ReviewCard\n    product {\n      name\n    }\n  }\n}\n\nfragment ReviewCard on Review {\n  rating\n  createdAt\n  author {\n    name\n  }\n}",
    hash: "6935b8bc988b2aa6247019e1e06eb687b2be42e2ec1c72427a7d14b1a542c975",
    scalars: {
      data: { reviewAdded: { createdAt: "DateTimeISO" } },
      variables: {},
      inputs: {},
      codecs: { DateTimeISO: "isoDate" },
    },
  },
};

export const ReviewCardFragmentDoc: TypedDocument<
  ReviewCardFragment,
  unknown,
  Decoded.ReviewCardFragment,
  unknown
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"FragmentDefinition","name":{"kind":"Name","value":"ReviewCard"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Review"}},"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"rating"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"createdAt"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"author"},"arguments":[],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"},"arguments":[],"directives":[]}]}}]}}],
  subgraft: {
    text: "fragment ReviewCard on Review {\n  rating\n  createdAt\n  author {\n    name\n  }\n}",
    hash: "ce5f0b51e6a812d0467187cb541321fcd94ad9d9ed4840cdc26b7c6b31322e0b",
  },
};

export const UpdateProductDocument: TypedDocument<
  UpdateProductMutation,
  UpdateProductMutationVariables,
  Decoded.UpdateProductMutation,
  Decoded.UpdateProductMutationVariables
> = {
  kind: "Document",
  // prettier-ignore
  definitions: [{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"UpdateProduct"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}},"directives":[]},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"input"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"UpdateProductInput"}}},"directives":[]}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"updateProduct"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}},{"kind":"Argument","name":{"kind":"Name","value":"input"},"value":{"kind":"Variable","name":{"kind":"Name","value":"input"}}}],"directives":[],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"name"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"description"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"priceCents"},"arguments":[],"directives":[]},{"kind":"Field","name":{"kind":"Name","value":"updatedAt"},"arguments":[],"directives":[]}]}}]}}],
  subgraft: {
    text: "mutation UpdateProduct($id: ID!, $input: UpdateProductInput!) {\n  updateProduct(id: $id, input: $input) {\n    name\n    description\n    priceCents\n    updatedAt\n  }\n}",
    hash: "96e422dd3114c3102da8f6f5efe64d712ee22238112659b16650a75685161103",
    scalars: {
      data: { updateProduct: { updatedAt: "DateTimeISO" } },
      variables: {},
      inputs: {},
      codecs: { DateTimeISO: "isoDate" },
    },
  },
};
