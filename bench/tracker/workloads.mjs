import { issueAt, newestIssuesOf } from "./table.mjs";

function entities() {
  const issues = Array.from({ length: 100 }, (_, index) => issueAt(1 + ((index * 7919) % 100_000)));
  const query = `query Issues($representations: [_Any!]!) { _entities(representations: $representations) { ... on Issue { id title status priority } } }`;
  const representations = issues.map(({ id }) => ({ __typename: "Issue", id }));
  return {
    title: "100 entities from Postgres",
    body: { query, operationName: "Issues", variables: { representations } },
    data: { _entities: issues },
  };
}

function pages() {
  const query = `query Pages($projects: Int!, $first: Int!, $filter: IssueFilter) { projects(first: $projects) { id name issues(first: $first, orderBy: NEWEST, filter: $filter) { totalCount nodes { id title status priority } pageInfo { hasNextPage endCursor } } } }`;
  const projectAt = (id) => {
    const open = newestIssuesOf(id).filter(({ status }) => status === "open");
    const pageInfo = { hasNextPage: true, endCursor: true };
    const issues = { totalCount: open.length, nodes: open.slice(0, 10), pageInfo };
    return { id: String(id), name: `Project ${id}`, issues };
  };
  const variables = { projects: 20, first: 10, filter: { status: { eq: "open" } } };
  return {
    title: "20 pages from Postgres",
    body: { query, operationName: "Pages", variables },
    data: { projects: Array.from({ length: 20 }, (_, index) => projectAt(index + 1)) },
    // Each server has cursors of its own, so they only have to be there.
    revive: (key, value) => (key === "endCursor" ? value?.length > 0 : value),
  };
}

export const databaseWorkloads = { "database-entities": entities(), "database-pages": pages() };
