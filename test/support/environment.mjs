import { relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { TestEnvironment } from "jest-environment-node";
import { bindBuiltIns, compileModulesOnce } from "./sandbox.mjs";

compileModulesOnce();

// With this set, every Node process parses all certificates as it starts. Only the package managers
// need them, and test/system/installing.ts gives it back to those.
if (process.env.NODE_EXTRA_CA_CERTS) {
  process.env.SUBGRAFT_TEST_CA_CERTS = process.env.NODE_EXTRA_CA_CERTS;
  delete process.env.NODE_EXTRA_CA_CERTS;
}

const patienceMs = 10_000;

/** What keeps this process alive, but for its own pipes. */
const openResources = () =>
  process.getActiveResourcesInfo().filter((kind) => !/^(PipeWrap|TTYWrap)$/.test(kind));

/**
 * Fails a test file that leaves a timer, socket or process open. Jest notices that only if the file
 * is among a worker's last, and then does not say which it was.
 */
export default class extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    bindBuiltIns(this.getVmContext());
    this.file = relative(config.projectConfig.rootDir, context.testPath);
    this.before = openResources();
  }

  async handleTestEvent({ name }, state) {
    if (name !== "run_finish") return;
    const deadline = Date.now() + patienceMs;
    do await sleep(5);
    while (this.leftOpen().length > 0 && Date.now() < deadline);
    const left = this.leftOpen();
    if (left.length > 0)
      state.unhandledErrors.push(new Error(`${this.file} left open: ${left.join(", ")}`));
  }

  leftOpen() {
    const left = openResources();
    for (const kind of this.before) if (left.includes(kind)) left.splice(left.indexOf(kind), 1);
    return left;
  }
}
