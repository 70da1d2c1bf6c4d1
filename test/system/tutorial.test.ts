// Follows docs/tutorial.md to the letter, in an empty folder. It needs the npm registry.
// A code block is a file if the sentence before it ends in its path, a command if it is `sh`, and
// otherwise what the command before it prints.
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { cleanUpAll } from "../cli/clean-up";
import { createFolder, repository, writeFiles } from "../cli/run-cli";
import { hiveGatewayModules, packTarball, shellWith } from "./installing";
import { freePort, launch, until } from "./services";
import { versions } from "./versions";

jest.setTimeout(1_200_000);

const cleanUps = [];
afterAll(() => cleanUpAll(cleanUps));

function readSteps(page) {
  const blocks = [...page.matchAll(/(?:`([^`\n]+)`:\s+(?:<!--.*-->\s+)?)?```(\w+)\n([^]*?)^```/gm)];
  return blocks.flatMap(([, path, language, text], index) => {
    if (path) return { path, text };
    if (language !== "sh") return [];
    const [, isFile, format, output] = blocks[index + 1] ?? [];
    return isFile || format === "sh" ? { command: text } : { command: text, format, output };
  });
}

test("the tutorial's commands print what it says", async () => {
  const ports = {};
  for (const port of [4000, 4001, 4002, 5544]) ports[port] = `${await freePort()}`;
  const page = readFileSync(join(repository, "docs/tutorial.md"), "utf8")
    .replace(/\b(400[012]|5544)\b/g, (port) => ports[port])
    .replace(
      `hive/gateway@${parseInt(versions.hiveGateway)}\n`,
      `hive/gateway@${versions.hiveGateway}\n`,
    )
    .replace(/\/path\/to\/subgraft-[\d.]+tgz/g, `'${await packTarball()}'`);
  const parent = createFolder();
  const shop = join(parent, "shop");
  const env = {
    ...shellWith(process.execPath),
    PORT: ports[4000],
    DO_NOT_TRACK: "1",
    OTEL_SDK_DISABLED: "true",
    npm_config_ignore_scripts: "true",
  };

  function start(command) {
    const cwd = command.includes("mkdir shop") ? parent : shop;
    const program = launch("bash", ["-ec", command], { cwd, env, detached: true });
    let isRunning = true;
    void program.ended.then(() => (isRunning = false));
    const stop = () => (isRunning && process.kill(-program.pid, "SIGTERM"), program.ended);
    cleanUps.push(stop);
    return { ...program, stop };
  }

  async function expectAnswer(command, expected) {
    // A reader waits for dev to reload. Until it has, the gateway refuses the new fields.
    const answer = await until(command, async () => {
      const curl = start(command);
      expect(await curl.ended).toBe(0);
      return !curl.output().includes("GRAPHQL_VALIDATION_FAILED") && curl.output();
    });
    expect(JSON.parse(answer)).toEqual(JSON.parse(expected));
  }

  async function expectCompilerToObject() {
    const [, before, after, path, problem] =
      /change\s`(.+?)`\sto\s`(.+?)`\sin\s`(.+?)`[^]+?with\s`(.+?)`/.exec(page);
    const text = readFileSync(join(shop, path), "utf8");
    writeFiles(shop, { [path]: text.replace(before, after) });
    const tsc = start("npx tsc");
    await tsc.ended;
    expect(tsc.output()).toContain(problem);
    writeFiles(shop, { [path]: text });
  }

  let dev;
  const steps = readSteps(page);
  expect(steps.filter(({ format }) => format === "json")).toHaveLength(7);
  for (const { path, text, command, format, output } of steps) {
    if (path) writeFiles(shop, { [path]: text });
    else if (format === "json") await expectAnswer(command, output);
    else {
      if (command.includes("subgraft build")) await dev.stop();
      const program = start(command);
      if (command.includes("subgraft dev")) dev = program;
      if (!output) expect([await program.ended, program.output()]).toEqual([0, expect.anything()]);
      for (const line of output?.trim().split("\n") ?? []) await program.printed(new RegExp(line));
      if (command.includes("npx tsc")) await expectCompilerToObject();
    }
  }

  await cleanUpAll(cleanUps);
  await hiveGatewayModules(async (folder) =>
    renameSync(join(shop, "node_modules"), join(folder, "node_modules")),
  );
});
