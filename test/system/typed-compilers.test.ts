// test/types/typed.test.ts, on the other versions of TypeScript.
import { expectMarkedErrors, expectNullableByDefault } from "../types/typed-cases";
import { tscOfVersion } from "./installing";

jest.setTimeout(300_000);

describe.each([5, 7])("TypeScript %s", (version) => {
  let tsc;
  beforeAll(async () => void (tsc = await tscOfVersion(version)));

  test.each([false, true])(
    "refuses each mistake and accepts its twin, with exactOptionalPropertyTypes: %s",
    (exactOptionalPropertyTypes) => expectMarkedErrors(tsc, { exactOptionalPropertyTypes }),
  );

  test("follows TypedSettings", () => expectNullableByDefault(tsc));
});
