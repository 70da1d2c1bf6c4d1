// Needs the npm registry, for Bun and Deno.
import { join } from "node:path";
import { launchDev } from "../cli/launch-dev";
import { answering, tsconfig } from "../cli/modules";
import { createProject, main } from "../cli/run-cli";
import { tool } from "./installing";

const deno = ["run", "--no-lock", "--cached-only", "--allow-all"];

test.each([
  ["bun", "module", ["--no-install"]],
  ["deno", "module", deno],
  ["deno", "commonjs", deno],
])(
  "dev reloads under %s, in a %s project",
  async (name, type, flags) => {
    const cwd = createProject({
      "package.json": { type },
      "tsconfig.json": tsconfig(),
      "a.ts": answering("word", 'import { word } from "./b.js";'),
      "b.ts": 'export { word } from "./c.js";',
      "c.ts": 'export const word = "one";',
      "supergraph.yaml": "subgraphs: { a: { schema: { module: a.ts } } }",
    });
    const quiet = { DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(cwd, "cache") };
    const command = [await tool(name), ...flags, main, "dev"];
    const dev = await launchDev(cwd, { command, env: { ...process.env, ...quiet } }).ready();
    try {
      dev.edit("c.ts", '"one"', "=");
      await dev.says("c.ts:1");
      dev.edit("c.ts", "= =", '= "two"');
      await dev.answers("{ answer }", { answer: "two" });
    } finally {
      await dev.stop("SIGKILL");
    }
  },
  180_000,
);
