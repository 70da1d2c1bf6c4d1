import { basename } from "node:path";
import Sequencer from "@jest/test-sequencer";

/** The slowest files, slowest first. Without an earlier run's times, Jest would go by their size. */
const slowest = [
  ...[
    "install",
    "init",
    "tutorial",
    "toolchain-npm",
    "toolchain-pnpm",
    "toolchain-yarn",
    "staying-up",
    "dev",
  ],
  ...["store-workers", "dev-page", "routers", "store-dev", "loader", "soak", "orms", "replicas"],
  ...["long-lived", "one-of-many", "bundle", "bundle-installed", "cli-installed", "large-schema"],
  ...["lifecycle", "plan-cache", "orders", "oracle", "store", "row-guards", "inputs"],
];

function rankOf({ path }) {
  const index = slowest.indexOf(basename(path, ".test.ts"));
  return index < 0 ? slowest.length : index;
}

/** Starts long files first, so that no worker is left alone with one at the end. */
export default class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
