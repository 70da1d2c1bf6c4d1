import { lineageOf, type Class } from "../../common/classes";
import { entriesOf } from "./store-index";

/** The `name` option that an input class gives a property. type-graphql ignores it there. */
export function ignoredNameOf(target: Class, property: string): string | undefined {
  for (const owner of lineageOf(target)) {
    const field = entriesOf(owner, "fields").find((it) => it.name === property);
    if (field) return field.schemaName === property ? undefined : field.schemaName;
  }
  return undefined;
}
