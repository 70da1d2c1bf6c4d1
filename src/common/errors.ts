/** graphql-js reports an `Error` in a list at that item's path, and keeps the other items. */
export function asError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  const message = typeof thrown === "string" ? thrown : (thrown as Partial<Error> | null)?.message;
  return new Error(message ?? "A resolver threw something that is not an Error.", {
    cause: thrown,
  });
}
