// Import this before anything that uses PGlite. It calls import(), which Jest's module system
// refuses without an experimental flag, so Node loads it instead.
import { runInThisContext } from "node:vm";

const nodeRequire = runInThisContext("process")
  .getBuiltinModule("module")
  .createRequire(__filename);

jest.doMock("@electric-sql/pglite", () => nodeRequire("@electric-sql/pglite"));
