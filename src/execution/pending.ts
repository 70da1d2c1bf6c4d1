// Which of two failing fields is reported, and what a DataLoader gathers into one batch, depend on
// the order in which promises settle. So here and in complete.ts each chain of promises is exactly
// as long as its counterpart in graphql-js, even where a shorter one would give the same value.
import type { Budget } from "./budget";

export type ResponseObject = Record<string, unknown>;

/** A field of an object whose value is still a promise, linked to the previous such field. */
export interface Pending {
  /** Absent for `LateLeaves`, which fill in their own fields. */
  readonly key: string | undefined;
  readonly promise: PromiseLike<unknown>;
  readonly previous: Pending | undefined;
}

/** Puts the pending values into an object that has their keys already. */
export function whenSettled(
  budget: Budget,
  object: ResponseObject,
  last: Pending,
): Promise<ResponseObject> {
  budget.waiting++;
  if (!last.previous) {
    return Promise.resolve(last.promise)
      .then()
      .then((value) => {
        if (last.key !== undefined) object[last.key] = value;
        return object;
      });
  }
  const fields = inOrder(last);
  return Promise.all(fields.map((field) => field.promise)).then((values) => {
    fields.forEach(({ key }, index) => key !== undefined && (object[key] = values[index]));
    return object;
  });
}

/** Fails an object, but only after the fields that have started, as they may report errors too. */
export function abandon(error: unknown, last: Pending | undefined): Promise<unknown> {
  if (!last) throw error;
  return Promise.all(inOrder(last).map((field) => field.promise))
    .then()
    .finally(() => {
      throw error;
    });
}

function inOrder(last: Pending): Pending[] {
  const fields: Pending[] = [];
  for (let field: Pending | undefined = last; field; field = field.previous) fields.push(field);
  return fields.reverse();
}
