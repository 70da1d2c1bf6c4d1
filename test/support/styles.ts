// One way to write a test's types, turned into decorated classes or into descriptors.
import * as subgraft from "subgraft";
import { Field, InterfaceType, ObjectType } from "type-graphql";

const decoratorsByOption = {
  external: () => subgraft.External(),
  requires: subgraft.Requires,
  provides: subgraft.Provides,
};

function decorated(
  name,
  { keys = [], fields, resolvers = [], kind = "object", interfaces = [], interfaceObject = false },
) {
  const Class = { [name]: class {} }[name];
  for (const [schemaName, options] of Object.entries(fields)) {
    const { type, nullable, property = schemaName, resolve, ...directives } = options;
    if (resolve)
      Object.defineProperty(Class.prototype, property, {
        get() {
          return resolve(this);
        },
      });
    Field(type, { nullable, name: schemaName })(
      Class.prototype,
      property,
      Object.getOwnPropertyDescriptor(Class.prototype, property),
    );
    for (const [option, value] of Object.entries(directives))
      decoratorsByOption[option](value)(Class.prototype, property);
  }
  resolvers.forEach(([resolve, options], index) => {
    Class[`find${index}`] = resolve;
    subgraft.ReferenceResolver(options)(Class, `find${index}`, {});
  });
  for (const key of keys.toReversed()) subgraft.Key(...[key].flat())(Class);
  if (interfaceObject) subgraft.InterfaceObject()(Class);
  (kind === "object" ? ObjectType : InterfaceType)({ implements: interfaces })(Class);
  return Class;
}

function described(
  name,
  { keys = [], fields, resolvers = [], kind = "object", interfaces = [], interfaceObject = false },
) {
  const descriptor = (kind === "object" ? subgraft.describeObject : subgraft.describeInterface)(
    name,
  ).implements(() => interfaces);
  for (const key of keys) descriptor.key(...[key].flat());
  for (const [schemaName, options] of Object.entries(fields)) descriptor.field(schemaName, options);
  for (const resolver of resolvers) descriptor.resolveReference(...resolver);
  return interfaceObject ? descriptor.interfaceObject() : descriptor;
}

export const styles = Object.entries({ decorators: decorated, descriptors: described });
