// The hand-written SQL with no GraphQL at all.
import { openPool } from "../tracker/pool.mjs";
import { firstProjects, issuePages, issuesWithIds } from "../tracker/sql.mjs";
import { serveByHand } from "./by-hand.mjs";

const issueOf = ({ id, title, status, priority }) => ({ id: String(id), title, status, priority });

const operations = {
  async Issues({ representations }, pool) {
    const ids = representations.map(({ id }) => id);
    return { _entities: (await issuesWithIds(pool, ids)).map(issueOf) };
  },
  async Pages({ projects, first, filter }, pool) {
    const rows = await firstProjects(pool, projects);
    const ids = rows.map(({ id }) => id);
    const pages = await issuePages(pool, ids, { first, filter, orderBy: "NEWEST" });
    const projectOf = ({ id, name }, index) => {
      const { totalCount, nodes, pageInfo } = pages[index];
      return { id: String(id), name, issues: { totalCount, nodes: nodes.map(issueOf), pageInfo } };
    };
    return { projects: rows.map(projectOf) };
  },
};

export function start({ database }) {
  const pool = openPool(database);
  return serveByHand(operations, () => pool);
}
