import { setTimeout as sleep } from "node:timers/promises";

/** Tries the assertion until it holds, and fails as it does if it never has. */
export async function eventually(assertion, timeoutMs = 45_000) {
  for (const deadline = Date.now() + timeoutMs; ; await sleep(25)) {
    try {
      return await assertion();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
