import { Client } from "pg";

/** Gives the action's result, and the SQL that reached the driver meanwhile, but for the worker's. */
export async function withStatements<Result>(action: () => Promise<Result>) {
  const query = jest.spyOn(Client.prototype, "query");
  try {
    const result = await action();
    const statements = query.mock.calls.map(([text]) => String(text));
    return { result, statements: statements.filter((text) => !text.includes("products_queue")) };
  } finally {
    query.mockRestore();
  }
}
