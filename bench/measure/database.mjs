import { databasePeers } from "../peers.mjs";
import { databaseWorkloads } from "../tracker/workloads.mjs";
import { withPostgres } from "./postgres.mjs";

const orms = { subgraft: "drizzle", kysely: "kysely" };

/** Gives `{ [workload]: { [server]: figures } }`. */
export function measureDatabase(settings, race) {
  const chosen = Object.keys(databasePeers).filter((key) => settings.peers?.includes(key) ?? true);
  if (chosen.length === 0) return {};
  return withPostgres(async (database) => {
    const results = {};
    for (const name of settings.workloads.filter((each) => each in databaseWorkloads)) {
      // A request takes long here, and a turn should hold several for each connection.
      const workload = { ...databaseWorkloads[name], turnMs: 150 };
      const entrants = chosen.map((key) => ({
        key,
        server: `tracker-${key in orms ? "subgraft" : key}`,
        options: { database, orm: orms[key] },
        workload,
      }));
      // There is also much more code to warm up.
      results[name] = await race(entrants, { ...settings, warmup: 2 * settings.warmup });
    }
    return results;
  });
}
