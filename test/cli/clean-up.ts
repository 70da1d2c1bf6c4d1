/** Runs every clean-up, the latest first, even if some throw: what one leaves open keeps Jest alive. */
export async function cleanUpAll(cleanUps) {
  const errors = [];
  for (const cleanUp of cleanUps.splice(0).reverse()) {
    try {
      await cleanUp();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors.length === 1 ? errors[0] : new AggregateError(errors);
}
