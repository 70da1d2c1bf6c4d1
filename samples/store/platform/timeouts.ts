import { CompiledQuery } from "kysely";

/**
 * Without these, writes that wait for one locked row would take every connection of the pool, and
 * apply long after their clients gave up.
 */
const timeouts = {
  lock_timeout: "1s",
  statement_timeout: "5s",
  idle_in_transaction_session_timeout: "10s",
};

interface Connection {
  executeQuery(query: CompiledQuery): Promise<unknown>;
}

export async function setTimeouts(connection: Connection, { off = false } = {}): Promise<void> {
  // The embedded database has one connection, so nothing there waits for a lock.
  if (!process.env.DATABASE_URL) return;
  for (const [name, value] of Object.entries(timeouts)) {
    await connection.executeQuery(CompiledQuery.raw(`set ${name} = '${off ? 0 : value}'`));
  }
}

/** For set-up, which may be slow, and may wait for another process that does the same. */
export async function withoutTimeouts(
  connection: Connection,
  work: () => Promise<void>,
): Promise<void> {
  await setTimeouts(connection, { off: true });
  try {
    await work();
  } finally {
    await setTimeouts(connection);
  }
}
