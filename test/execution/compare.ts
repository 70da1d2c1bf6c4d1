import { execute } from "graphql";
import { compilingExecutor } from "../../src/execution/executor";
import { defaultCompilerLimits } from "../../src/execution/limits";

/** An executor for each tier, which uses that tier from the first request on. */
export function tiersOf(schema) {
  const at = (objectsBeforeCode) =>
    compilingExecutor(schema, { ...defaultCompilerLimits, runsBeforePlan: 0, objectsBeforeCode });
  return { planned: at(Infinity), generated: at(0) };
}

/** All that a caller can see of one request, down to the order of keys, errors and calls. */
export function observe(executor, request) {
  return toleratingDroppedPromises(async () => {
    const contextValue = { ...request.contextValue, calls: [] };
    const returned = executor({ ...request, contextValue });
    const result = await returned;
    // Work below a place that became null goes on, and must not change the result afterwards.
    await new Promise(setImmediate);
    return {
      synchronous: returned === result,
      json: JSON.stringify(result),
      causes: result.errors?.map((error) => [error.name, error.originalError?.name]),
      calls: contextValue.calls,
    };
  });
}

export function observeReference(schema, request) {
  return observe((args) => execute({ ...args, schema }), request);
}

/**
 * When an item fails a list at once, graphql-js drops the promises of the items before it, and one
 * of them may reject. That must not fail the test, so promises are marked as handled meanwhile.
 */
async function toleratingDroppedPromises(work) {
  const { then } = Promise.prototype;
  Promise.prototype.then = function (...callbacks) {
    const next = then.apply(this, callbacks);
    then.call(next, undefined, () => {});
    return next;
  };
  try {
    return await work();
  } finally {
    Promise.prototype.then = then;
  }
}
