import { GraphQLError } from "graphql";
import { PostgresDialect, PostgresQueryCompiler } from "kysely";

/** Postgres does not allow NUL characters in text. */
export function assertNoNul(value: unknown): void {
  if (Array.isArray(value)) value.forEach(assertNoNul);
  else if (typeof value === "string" && value.includes("\0")) {
    throw new GraphQLError("Text cannot contain the character NUL (U+0000). Remove it.", {
      extensions: { code: "BAD_USER_INPUT" },
    });
  }
}

/** Checks each parameter of each statement, which covers all arguments, keys and cursors at once. */
export class NulRejectingDialect extends PostgresDialect {
  override createQueryCompiler(): PostgresQueryCompiler {
    return new NulRejectingCompiler();
  }
}

class NulRejectingCompiler extends PostgresQueryCompiler {
  protected override addParameter(parameter: unknown): void {
    assertNoNul(parameter);
    super.addParameter(parameter);
  }
}
