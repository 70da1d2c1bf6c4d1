import { validateSchema } from "graphql";
import type { SchemaRule } from "./rule";

/** GraphQL's own rules for a schema. */
export const graphqlValidity: SchemaRule = (draft, schema, problems) => {
  const { types, config, schemaDefinition } = draft;
  for (const { message } of config.skipCheck ? [] : validateSchema(schema)) {
    // graphql-js names the element only in its message. The last name in it is the one to fix.
    const named = message
      .match(/\w+(\.\w+)?/g)
      ?.findLast((word) => types.has(word.split(".")[0]!) && !types.get(word)?.scalar);
    const [typeName = "", memberName = ""] = named?.split(".") ?? [];
    const type = types.get(typeName);
    const subject = type?.members.get(memberName) ?? type ?? schemaDefinition;
    problems.report("SCHEMA_INVALID", subject, message);
  }
};
