// `subgraft dev` on a copy of the store, with its embedded databases.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { launchDev } from "../cli/launch-dev";
import { createProject } from "../cli/run-cli";
import { post } from "../store/post";
import { acrossAll, sampleProducts, updateProduct } from "../store/queries";
import { root, storeEnvironment, until } from "./services";

jest.setTimeout(300_000);

const cli = join(root, "dist/cli/main.js");
const env = storeEnvironment({});
let cwd: string;
let dev;
let url: string;

async function startDev() {
  dev = launchDev(cwd, { env });
  ({ url } = await dev.ready(120_000));
}

const rename = (name: string) => post(url, updateProduct, { id: "1", input: { name } });
const nameNow = async () => (await post(url, "{ product(id: 1) { name } }")).data.product.name;
const holdersOf = (name: string) =>
  readdirSync(join(cwd, ".data", `${name}.lock`)).map((claim) => parseInt(claim));

describe("a copy of the store", () => {
  beforeAll(async () => {
    cwd = createProject();
    for (const name of readdirSync(join(root, "node_modules"))) {
      const link = join(cwd, "node_modules", name);
      if (!name.startsWith(".") && !existsSync(link))
        symlinkSync(join(root, "node_modules", name), link);
    }
    const filter = (path: string) => basename(path) !== ".data";
    cpSync(join(root, "samples/store"), cwd, { recursive: true, filter });
    await startDev();
  });

  // In a block, this runs before the folder is removed.
  afterAll(() => dev?.stop("SIGINT"));

  test("the databases are open before the first query, which crosses all four subgraphs", async () => {
    for (const name of ["accounts", "products", "inventory", "reviews"]) {
      expect(holdersOf(name)).toHaveLength(1);
    }
    expect(await post(url, acrossAll)).toEqual({ data: { products: sampleProducts } });
  });

  test("compose works meanwhile", () => {
    const sdl = execFileSync(process.execPath, [cli, "compose"], { cwd, env, stdio: "pipe" });
    expect(String(sdl)).toContain("reviewAdded");
  });

  test("an edit hands the database to a new process, and no write is lost", async () => {
    const [before] = holdersOf("products");
    const file = join(cwd, "products/types.ts");
    writeFileSync(file, readFileSync(file, "utf8").replace("Null clears it.", "Edited."));

    let count = 0;
    await until("a new process has the database", async () => {
      const name = `Table ${count++}`;
      expect((await rename(name)).errors).toBeUndefined();
      expect(await nameNow()).toBe(name);
      return !holdersOf("products").includes(before);
    });
    expect(await nameNow()).toBe(`Table ${count - 1}`);
  });

  test("a row outlives a killed process and a restart", async () => {
    await rename("Desk");
    process.kill(holdersOf("products")[0], "SIGKILL");
    await dev.stop("SIGINT");
    await startDev();
    expect(await nameNow()).toBe("Desk");
  });
});
