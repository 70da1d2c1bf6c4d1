import assert from "node:assert/strict";

/** Declares fresh classes, and times the build alone. Each entity has its own resolver class. */
export async function timeBuild(builder, { entities, isLinked }) {
  const declared = Array.from({ length: entities }, (_, index) => declareEntity(builder, index));
  const resolvers = declared.map(({ EntityResolver }) => EntityResolver);
  if (isLinked) link(builder, declared);
  const started = performance.now();
  const schema = await builder.build(resolvers);
  const milliseconds = performance.now() - started;
  assert.equal(schema.getType("_Entity").getTypes().length, entities);
  return milliseconds;
}

function declareEntity({ require, Key, resolveReferences }, index) {
  const { Field, FieldResolver, ID, ObjectType, Query, Resolver, Root } = require("type-graphql");
  const entityName = `Entity${index}`;

  class Entity {}
  Field(() => ID)(Entity.prototype, "id");
  for (const name of ["a", "b", "c", "d"]) Field(() => String)(Entity.prototype, name);
  Key("id")(Entity);
  ObjectType(entityName)(Entity);

  class EntityResolver {
    static entityName = entityName;
    find() {
      return { id: "1" };
    }
    save() {
      return { id: "1" };
    }
    label(entity) {
      return entity.id;
    }
    byReference(reference) {
      return reference;
    }
  }
  const { prototype } = EntityResolver;
  Reflect.defineMetadata("design:paramtypes", [Entity], prototype, "label");
  Root()(prototype, "label", 0);
  FieldResolver(() => String)(prototype, "label");
  Query(() => Entity, { name: `find${index}` })(prototype, "find");
  resolveReferences?.(EntityResolver);
  Resolver(() => Entity)(EntityResolver);
  return { Entity, EntityResolver };
}

/** Makes each entity reach every other, behind guards, which the build then has to compare. */
function link({ require }, declared) {
  const { Authorized, Field, Mutation } = require("type-graphql");
  for (const [index, { Entity, EntityResolver }] of declared.entries()) {
    Field(() => declared[(index + 1) % declared.length].Entity)(Entity.prototype, "next");
    Authorized("reader")(Entity.prototype, "a");
    Mutation(() => Entity, { name: `save${index}` })(EntityResolver.prototype, "save");
    Authorized("writer")(EntityResolver.prototype, "save");
  }
}
