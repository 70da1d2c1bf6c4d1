import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const repository = join(__dirname, "..", "..");
export const main = join(repository, "dist", "cli", "main.js");

/** SUBGRAFT_TEST_NODE names another Node executable to run the command with. */
export const node = process.env.SUBGRAFT_TEST_NODE ?? process.execPath;

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    const plain = typeof content === "string" || content instanceof Uint8Array;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), plain ? content : JSON.stringify(content));
  }
}

/** A temporary folder that holds these files. Objects are written as JSON. */
export function createFolder(files = {}) {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "subgraft café ")));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** The same, with the built subgraft and its peers installed. */
export function createProject(files = {}) {
  const folder = createFolder(files);
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(repository, join(folder, "node_modules", "subgraft"), "junction");
  for (const peer of ["graphql", "type-graphql", "reflect-metadata", "class-validator"]) {
    const installed = join(repository, "node_modules", peer);
    symlinkSync(installed, join(folder, "node_modules", peer), "junction");
  }
  return folder;
}

/** Runs the built command to its end. */
export function runCli(args, { cwd, env = {}, input = "" }) {
  const child = spawn(node, [main, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  child.stdin.end(input);
  return new Promise((resolve) => child.on("close", (code) => resolve({ code, ...output })));
}
