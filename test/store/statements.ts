import { Client } from "pg";

/** Gives the action's result, and the SQL that reached the driver meanwhile. */
export async function withStatements<Result>(action: () => Promise<Result>) {
  const query = jest.spyOn(Client.prototype, "query");
  try {
    const result = await action();
    return { result, statements: query.mock.calls.map(([text]) => String(text)) };
  } finally {
    query.mockRestore();
  }
}
