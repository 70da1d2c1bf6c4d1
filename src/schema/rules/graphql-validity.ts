import { validateSchema } from "graphql";
import type { SchemaRule } from "./rule";

/** GraphQL's own rules for a schema. */
export const graphqlValidity: SchemaRule = (
  { types, config, schemaDefinition },
  schema,
  problems,
) => {
  for (const { message } of config.skipCheck ? [] : validateSchema(schema)) {
    // graphql-js names the element only in its message. The last name in it is the one to fix.
    const named = message
      .match(/\w+(\.\w+)?/g)
      ?.findLast((word) => types.has(word.split(".")[0]!) && !types.get(word)?.scalar);
    const [typeName = "", memberName = ""] = named?.split(".") ?? [];
    const type = types.get(typeName);
    problems.report(
      "SCHEMA_INVALID",
      type?.members.get(memberName) ?? type ?? schemaDefinition,
      message,
    );
  }
};
