import { GraphQLError } from "graphql";

export function badArgument(
  argumentPath: readonly (string | number)[],
  message: string,
): GraphQLError {
  return new GraphQLError(message, { extensions: { code: "BAD_USER_INPUT", argumentPath } });
}
