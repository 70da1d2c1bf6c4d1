// test/types/typed.test.ts, on the other versions of TypeScript.
import { join } from "node:path";
import { createFolder } from "../cli/run-cli";
import { expectMarkedErrors, expectNullableByDefault } from "../types/typed-cases";
import { npmInstall } from "./installing";

jest.setTimeout(300_000);

describe.each(["5.9", "7"])("TypeScript %s", (version) => {
  let tsc;
  beforeAll(async () => {
    const folder = createFolder({ "package.json": {} });
    await npmInstall(folder, ["--ignore-scripts", `typescript@${version}`]);
    tsc = join(folder, "node_modules", "typescript", "bin", "tsc");
  });

  test.each([false, true])(
    "refuses each mistake and accepts its twin, with exactOptionalPropertyTypes: %s",
    (exactOptionalPropertyTypes) => expectMarkedErrors(tsc, { exactOptionalPropertyTypes }),
  );

  test("follows TypedSettings", () => expectNullableByDefault(tsc));
});
