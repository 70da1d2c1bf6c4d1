import { createFolder, runCli } from "./run-cli";

test("build reports a syntax error in an imported file as the loader does", async () => {
  const cwd = createFolder({ "main.ts": 'import "./word";', "word.ts": "\nconst word = = 1;" });
  const { code, stderr } = await runCli(["build", "main.ts", "--out", "a.cjs"], { cwd });
  expect(stderr).toMatch(/^word\.ts:2 {2}Expression expected/);
  expect(code).toBe(1);
});
