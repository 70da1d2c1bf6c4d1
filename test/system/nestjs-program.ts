// Runs where NestJS is installed. It builds half-migrated classes, and prints what each build found.
import * as Nest from "@nestjs/common";
import { Reflector } from "@nestjs/core";
import * as Gql from "@nestjs/graphql";
import { buildSubgraph, Key, PickType, ReferenceResolver } from "subgraft";
import * as T from "type-graphql";

class Check {
  canActivate() {}
  intercept() {}
  transform() {}
  catch() {}
}
const nothing = () => {};
const pass = (_data, next) => next();

/** `on` has the decorators for each place. */
function subgraphWith(on) {
  const at = (place) => (target, key, third) =>
    [on[place] ?? []].flat().forEach((decorator) => decorator(target, key, third));

  @at("base")
  class Base {
    @at("inherited") @T.Query(() => String) inherited() {}
  }
  @T.ObjectType()
  class Profile {
    @at("picked") @T.Field(() => String) phone: string;
    @at("omitted") @T.Field(() => String) notes: string;
  }
  @at("type")
  @Key("id")
  @T.ObjectType()
  class User extends PickType(Profile, ["phone"]) {
    @T.Field(() => String) id: string;
    @at("property") @T.Field(() => String) email: string;
    @at("static") @ReferenceResolver() static find() {}
  }
  @at("class")
  @T.Resolver(() => User)
  class Users extends Base {
    @at("method") @T.Query(() => User) user(@at("argument") @T.Arg("id") _id: string) {}
    @T.Query(() => String) me(@at("parameter") _user: string) {}
    @at("unmoved") email() {}
  }
  return { name: "users", resolvers: [Users], ...on.options };
}

const guard = Nest.UseGuards(Check);
const roles = Nest.SetMetadata("roles", ["admin"]);
const cases = {
  "a guard on a method": { method: guard },
  "a guard on a class": { class: guard },
  "a guard on a base class": { base: guard },
  "a guard on a base class's method": { inherited: guard },
  "a guard on a static method": { static: guard },
  "a guard in a composed decorator": { method: Nest.applyDecorators(guard) },
  "an interceptor": { method: Nest.UseInterceptors(Check) },
  "a pipe on a class": { class: Nest.UsePipes(Check) },
  "a pipe on an argument": { argument: Gql.Args("id", Nest.ParseUUIDPipe) },
  "a pipe in the place of options": { parameter: T.Arg("id", new Nest.ParseUUIDPipe()) },
  "a custom parameter": { parameter: Nest.createParamDecorator(nothing)() },
  "Nest's own parameter": { parameter: Gql.Args("id") },
  "Nest's field resolver": { unmoved: Gql.ResolveField() },
  "Nest's reference resolver": { unmoved: Gql.ResolveReference() },
  roles: { method: roles },
  "roles on a class": { class: roles },
  "roles by Reflector": { method: Reflector.createDecorator()(["admin"]) },
  "an exception to a global guard": { method: Nest.SetMetadata("isPublic", true) },
  "roles in extensions": { property: Gql.Extensions({ role: "admin" }) },
  "an access directive": { property: Gql.Directive('@requiresScopes(scopes: [["a"]])') },
  "an access directive on a type": { type: Gql.Directive("@authenticated") },
  "field middleware": { property: Gql.UseFieldMiddleware(pass) },
  "middleware on Nest's field": { property: Gql.Field(() => String, { middleware: [pass] }) },
  "Nest's subscription filter": { method: Gql.Subscription(() => String, { filter: nothing }) },
  "a directive of one's own": { property: Gql.Directive("@isOwner") },
  "a hidden field": { property: Gql.HideField() },
  "a hidden field that was picked": { picked: Gql.HideField() },
  "a filter": { method: Nest.UseFilters(Check) },
  "other metadata": { method: Nest.SetMetadata("ttl", 5) },
  "roles beside other middleware": { method: roles, options: { globalMiddlewares: [pass] } },
  "another directive": { property: Gql.Directive("@shareable") },
  "Nest's query": { unmoved: Gql.Query(() => String) },
  "a hidden field that was not picked": { omitted: Gql.HideField() },
  "a provider": { class: Nest.Injectable() },
  "both libraries' decorators": {
    class: Gql.Resolver(),
    type: [Gql.ObjectType(), Gql.Directive('@key(fields: "id")')],
    method: Gql.Query(() => String),
    argument: Gql.Args("id"),
  },
};

async function main() {
  const found = {};
  for (const [name, on] of Object.entries(cases)) {
    found[name] = await buildSubgraph(subgraphWith(on)).then(
      ({ warnings }) => warnings.map((it) => `warns ${it.code} ${it.coordinate}`),
      ({ problems }) => problems.map((it) => `fails ${it.code} ${it.coordinate}`),
    );
  }
  console.log(JSON.stringify(found));
}
void main();
