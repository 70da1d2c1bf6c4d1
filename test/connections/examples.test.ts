import { readFileSync } from "node:fs";
import authors from "../../docs/examples/lists/authors";
import issues from "../../docs/examples/lists/issues";
import { entities, run } from "../support/subgraphs";

test("the guide's query is sorted, filtered and counted", async () => {
  const [, query] = /```graphql\n([^]*?)```/.exec(readFileSync("docs/guides/lists.md", "utf8"));
  const rows = ["Log in", "Crash", "Crash again", "Other"].map((title, id) => ({
    id,
    title,
    dueAt: id === 1 ? null : id === 0 ? null : new Date(0),
  }));
  const { data } = await run(await issues, query, { issues: rows });
  expect(data.issues).toMatchObject({
    totalCount: 3,
    nodes: [{ title: "Crash again" }, { title: "Crash" }],
    pageInfo: { hasNextPage: true },
  });
});

test("the guide's reference resolver is asked for three columns", async () => {
  const findAuthors = jest.fn(async () => [{ id: "1", first: "Ada", last: "Byron" }]);
  const sent = [{ __typename: "Author", id: "1" }];
  const context = { findAuthors, log: () => undefined };
  const { rows } = await entities(await authors, sent, "... on Author { name }", context);
  expect(rows).toEqual([{ name: "Ada Byron" }]);
  expect(findAuthors).toHaveBeenCalledWith(["1"], ["id", "first", "last"]);
});
