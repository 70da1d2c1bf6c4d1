// test/system/typed-compilers.test.ts does the same on TypeScript 5 and 7.
import { expectMarkedErrors, expectNullableByDefault } from "./typed-cases";

jest.setTimeout(180_000);
const tsc = require.resolve("typescript/bin/tsc");

test.each([false, true])(
  "each mistake is refused and its twin accepted, with exactOptionalPropertyTypes: %s",
  (exactOptionalPropertyTypes) => expectMarkedErrors(tsc, { exactOptionalPropertyTypes }),
);

test("TypedSettings tells the checks of nullableByDefault", () => expectNullableByDefault(tsc));
