// The issue tracker that the database part reads: 500 projects, and 100,000 issues of 25 columns.
const [projectCount, issueCount] = [500, 100_000];
const statuses = ["open", "closed", "blocked"];
const words = (count) => `repeat(md5(n::text) || ' ', ${count})`;
const time = (minutes) => `timestamptz '2024-01-01Z' + (${minutes}) * interval '1 minute'`;

/** By property: the type, and the value in row `n`. Each ORM's mapping is made from this. */
const definitions = {
  id: ["integer", "n"],
  projectId: ["integer", `n % ${projectCount} + 1`],
  title: ["text", "'Issue number ' || n"],
  status: ["text", `('{${statuses}}'::text[])[n % 3 + 1]`],
  priority: ["integer", "n % 7"],
  createdAt: ["timestamptz", time("n * 7919 % 100003")],
  updatedAt: ["timestamptz", time("200000 + n")],
  dueAt: ["timestamptz", time("400000 + n")],
  body: ["text", words(25)],
  steps: ["text", words(10)],
  environment: ["text", words(5)],
  settings: [
    "jsonb",
    "jsonb_build_object('browser', 'firefox', 'build', n, 'flags', '[1,2]'::jsonb)",
  ],
  slug: ["text", "'issue-number-' || n"],
  kind: ["text", "'bug'"],
  component: ["text", "'component-' || n % 40"],
  version: ["text", "'1.' || n % 30"],
  authorId: ["integer", "n % 900"],
  assigneeId: ["integer", "n % 70"],
  milestoneId: ["integer", "n % 200"],
  estimate: ["integer", "n % 13"],
  votes: ["integer", "n % 50"],
  commentCount: ["integer", "n % 20"],
  isLocked: ["boolean", "n % 11 = 0"],
  isPinned: ["boolean", "n % 97 = 0"],
  isConfidential: ["boolean", "false"],
};

export const columns = Object.entries(definitions).map(([property, [type, value]]) => ({
  property,
  type,
  value,
}));

/** One at a time, since `vacuum` cannot share a statement. */
export const setUpStatements = [
  `create unlogged table project as
     select n as id, 'Project ' || n as name from generate_series(1, ${projectCount}) n`,
  `create unlogged table issue as
     select ${columns.map(({ property, type, value }) => `(${value})::${type} as "${property}"`)}
     from generate_series(1, ${issueCount}) n`,
  "alter table project add primary key (id)",
  "alter table issue add primary key (id)",
  `create index on issue ("projectId", status, "createdAt" desc, id)`,
  "vacuum analyze",
];

/** What the workloads read of row `n`, worked out without the database. */
export const issueAt = (n) => ({
  id: String(n),
  title: `Issue number ${n}`,
  status: statuses[n % 3],
  priority: n % 7,
});

export function newestIssuesOf(projectId) {
  const rows = [];
  for (let n = projectId - 1 || projectCount; n <= issueCount; n += projectCount) rows.push(n);
  const minuteOf = (n) => (n * 7919) % 100_003;
  return rows.sort((a, b) => minuteOf(b) - minuteOf(a)).map(issueAt);
}
