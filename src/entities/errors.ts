import { GraphQLError } from "graphql";

/** A client error, so its message is not masked. */
export function badRepresentation(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: "BAD_USER_INPUT" } });
}
