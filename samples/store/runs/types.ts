import { GraphQLScalarType } from "graphql";
import {
  describeConnection,
  Field,
  ID,
  Int,
  Key,
  ObjectType,
  registerEnumType,
} from "subgraft/typed";

export const JsonScalar = new GraphQLScalarType({ name: "JSON", description: "Any JSON value." });

export enum RunMode {
  RUN = "RUN",
  QUEUE = "QUEUE",
}
registerEnumType(RunMode, {
  name: "RunMode",
  valuesConfig: {
    RUN: { description: "Makes one attempt, and answers when it has ended." },
    QUEUE: { description: "Answers at once. A worker makes up to three attempts." },
  },
});

export enum RunState {
  PENDING = "PENDING",
  RUNNING = "RUNNING",
  COMPLETED = "COMPLETED",
  FAILED = "FAILED",
}
registerEnumType(RunState, { name: "RunState" });

@ObjectType({ description: "The record of one background job." })
@Key("id")
export class Run {
  @Field(() => ID)
  id!: string;

  @Field(() => String)
  name!: string;

  @Field(() => RunState)
  state!: RunState;

  @Field(() => Int)
  attempts!: number;

  @Field(() => JsonScalar, { nullable: true })
  output!: object | null;

  @Field(() => String, { nullable: true, description: "Why the latest attempt failed." })
  failureMessage!: string | null;

  @Field(() => Boolean, { description: "It ran out of attempts, and awaits a retry or dismissal." })
  isDead!: boolean;

  @Field(() => Date)
  createdAt!: Date;

  @Field(() => Date, { nullable: true, description: "When the latest attempt began." })
  startedAt!: Date | null;

  @Field(() => Date, { nullable: true })
  finishedAt!: Date | null;
}

export const RunConnection = describeConnection(Run, {
  cursor: { position: "bigint" },
  orders: { NEWEST: { position: "desc" } },
});

@ObjectType()
export class QueueStatus {
  @Field(() => Int, { description: "Runs that wait for a worker." })
  depth!: number;

  @Field(() => Int)
  running!: number;

  @Field(() => Int, { description: "Runs that failed in the last hour." })
  recentlyFailed!: number;

  @Field(() => Int)
  dead!: number;
}
