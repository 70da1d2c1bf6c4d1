import { declareRowGuard, type RowGuardFunction, type RowGuardOptions } from "../model/row-guards";
import { decorator, type TypeDecorator } from "./record";

/**
 * Decides which rows of an object type or interface the caller may see, wherever the subgraph returns
 * them. It gets many rows at once, and gives true or false for each, in their order.
 */
export function RowGuard<Row, Context>(
  decide: RowGuardFunction<Row, Context>,
  options: RowGuardOptions = {},
): TypeDecorator {
  const guard = declareRowGuard(decide, options, "@RowGuard");
  return decorator("@RowGuard", ({ rowGuards }, decorated, owner) =>
    rowGuards.unshift({ ...guard, ...decorated, origin: `The @RowGuard of ${owner.name}` }),
  );
}
