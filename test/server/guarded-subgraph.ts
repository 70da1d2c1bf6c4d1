import { buildSubgraph, Key, ReferenceResolver } from "subgraft";
import * as graphql from "type-graphql";

const { Field, FieldResolver, ID, InterfaceType, ObjectType, Query, Mutation, Resolver } = graphql;
const optional = { nullable: true };

async function* once() {
  yield "event";
}

/** A subgraph in which every "classified" value is behind `Guard`. `TypeGuard` is for a class. */
export function guardedSubgraph(Guard, TypeGuard) {
  @InterfaceType({ resolveType: () => "Account" })
  abstract class Holder {
    @Field(() => String, optional) pin: string;
  }

  @ObjectType({ implements: Holder })
  @Key("id")
  class Account {
    @Field(() => ID) id = "1";
    @Field(() => String, optional) @Guard() pin = "classified";

    @Field(() => String, optional)
    @Guard()
    get hint() {
      return "classified";
    }
  }

  @ObjectType()
  @Key("id")
  @TypeGuard()
  class Vault {
    @Field(() => ID) id = "1";
    @Field(() => String) code = "classified";

    @ReferenceResolver()
    static byId() {
      return new Vault();
    }
  }

  const Asset = graphql.createUnionType({ name: "Asset", types: () => [Account, Vault] });

  @Resolver(() => Account)
  class Bank {
    @ReferenceResolver()
    byId() {
      return new Account();
    }

    @FieldResolver(() => String, optional)
    @Guard()
    async balance() {
      return "classified";
    }

    @Query(() => String, optional)
    @Guard()
    secret() {
      return "classified";
    }

    @Query(() => [Account])
    accounts() {
      return Array.from({ length: 5 }, () => new Account());
    }

    @Query(() => Holder)
    holder() {
      return new Account();
    }

    @Query(() => Vault, optional)
    vault() {
      return new Vault();
    }

    @Query(() => Asset, optional)
    asset() {
      return new Vault();
    }

    @Mutation(() => String, optional)
    @Guard()
    reset() {
      return "classified";
    }

    @graphql.Subscription(() => String, { subscribe: once })
    @Guard()
    alarm() {
      return "classified";
    }

    @graphql.Subscription(() => Account, { subscribe: once })
    opened() {
      return new Account();
    }

    @graphql.Subscription(() => Vault, { subscribe: once })
    unlocked() {
      return new Vault();
    }
  }

  return buildSubgraph({
    name: "bank",
    resolvers: [Bank],
    pubSub: { publish() {}, subscribe: once },
    authChecker: ({ context }) => context.user === "owner",
    access: async ({ user }) =>
      user === "owner" ? { scopes: ["read"], policies: ["owns"] } : user ? {} : null,
  });
}
