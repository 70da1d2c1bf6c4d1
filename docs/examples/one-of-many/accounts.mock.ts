import type { Mocks } from "subgraft/testing";

export default {
  User: ({ id }) => ({ name: `User ${id}` }),
} satisfies Mocks;
