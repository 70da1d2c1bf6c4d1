import { sql, type Kysely } from "kysely";
import { findPage } from "subgraft/kysely";
import {
  Arg,
  BatchResolver,
  Ctx,
  ID,
  Mutation,
  PageArgs,
  Query,
  Reference,
  ReferenceResolver,
  Resolver,
  Roots,
  Selected,
  type PageOf,
  type Selection,
} from "subgraft/typed";
import type { AnyRunner } from "./runner";
import { runColumns, type RunTables } from "./tables";
import { JsonScalar, QueueStatus, Run, RunConnection, RunState } from "./types";

interface Context {
  runner: AnyRunner;
}

@Resolver(() => Run)
export class RunResolver {
  @Query(() => Run, { nullable: true })
  run(@Arg("id", () => ID) id: string, @Ctx() { runner }: Context): Promise<Run | undefined> {
    return selectRuns(runner.db).where("id", "=", id).executeTakeFirst();
  }

  @Query(() => RunConnection, { description: "Newest first." })
  runs(
    @Arg("state", () => RunState, { nullable: true }) state: RunState | null | undefined,
    @PageArgs() page: PageOf<typeof RunConnection>,
    @Selected() selection: Selection,
    @Ctx() { runner }: Context,
  ) {
    const runs = selectRuns(runner.db);
    return findPage(runner.db, state ? runs.where("state", "=", state) : runs, { page, selection });
  }

  @Query(() => QueueStatus)
  queue(@Ctx() { runner }: Context): Promise<QueueStatus> {
    const count = (condition: string) =>
      sql<number>`count(*) filter (where ${sql.raw(condition)})::int`;
    return runner.db
      .selectFrom("runs")
      .where("state", "in", [RunState.PENDING, RunState.RUNNING, RunState.FAILED])
      .select([
        count("state = 'PENDING'").as("depth"),
        count("state = 'RUNNING'").as("running"),
        count("finished_at > now() - interval '1 hour'").as("recentlyFailed"),
        count("is_dead").as("dead"),
      ])
      .executeTakeFirstOrThrow();
  }

  @Mutation(() => Run, { description: "Queues a dead run again." })
  retryRun(@Arg("id", () => ID) id: string, @Ctx() { runner }: Context): Promise<Run> {
    return runner.retry(id);
  }

  @Mutation(() => Run, {
    description: "Leaves a dead run as failed, and stops counting it as dead.",
  })
  dismissRun(@Arg("id", () => ID) id: string, @Ctx() { runner }: Context): Promise<Run> {
    return runner.dismiss(id);
  }

  @BatchResolver(() => JsonScalar)
  async input(
    @Roots("id") ids: string[],
    @Ctx() { runner }: Context,
  ): Promise<Map<string, object>> {
    const runs = runner.db.selectFrom("runs").select(["id", "input"]).where("id", "in", ids);
    return new Map((await runs.execute()).map(({ id, input }) => [id, input]));
  }

  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[], @Ctx() { runner }: Context): Promise<Run[]> {
    return selectRuns(runner.db).where("id", "in", ids).execute();
  }
}

export async function runsHealth(db: Kysely<RunTables>): Promise<"healthy" | "degraded"> {
  const dead = db.selectFrom("runs").select("id").where("isDead", "=", true).limit(1);
  return (await dead.executeTakeFirst()) ? "degraded" : "healthy";
}

function selectRuns(db: Kysely<RunTables>) {
  return db.selectFrom("runs").select(runColumns);
}
