// The hand-written SQL of Mercurius and the floor. It selects just what the workloads ask for.
const orders = { NEWEST: `"createdAt" desc, id`, URGENT: "priority desc, id" };

export async function issuesWithIds(pool, ids) {
  const text = "select id, title, status, priority from issue where id = any($1)";
  const { rows } = await pool.query(text, [ids]);
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.map((id) => byId.get(Number(id)) ?? null);
}

export async function firstProjects(pool, count) {
  return (await pool.query("select id, name from project order by id limit $1", [count])).rows;
}

/** A connection for each project, from one statement for the pages and one for the counts. */
export async function issuePages(pool, projectIds, { first, orderBy, filter }) {
  const values = [projectIds, filter?.status?.eq ?? null];
  const matches = "($2::text is null or status = $2)";
  const [pages, counts] = await Promise.all([
    pool.query(
      `select page.* from unnest($1::int[]) parent(id), lateral (
         select id, "projectId", title, status, priority, "createdAt" from issue
         where "projectId" = parent.id and ${matches} order by ${orders[orderBy]} limit $3
       ) page order by ${orders[orderBy]}`,
      [...values, first + 1],
    ),
    pool.query(
      `select "projectId", count(*)::int from issue
       where "projectId" = any($1) and ${matches} group by "projectId"`,
      values,
    ),
  ]);
  return connectionsOf(projectIds, pages.rows, counts.rows, first);
}

/** `rows` are sorted, and have one more than `first` for a project that has a next page. */
export function connectionsOf(projectIds, rows, counts, first) {
  const found = new Map(projectIds.map((id) => [id, { rows: [], totalCount: 0 }]));
  for (const row of rows) found.get(row.projectId).rows.push(row);
  for (const { projectId, count } of counts) found.get(projectId).totalCount = count;
  return projectIds.map((id) => {
    const { rows, totalCount } = found.get(id);
    const nodes = rows.slice(0, first);
    const last = nodes.at(-1);
    const endCursor = last && btoa(JSON.stringify([last.createdAt, last.priority, last.id]));
    return { totalCount, nodes, pageInfo: { hasNextPage: rows.length > first, endCursor } };
  });
}
