// What subgraphs declare, read from their SDL. So any schema can be given data, generated or not.
import { getNamedType, isAbstractType, isObjectType, valueFromASTUntyped } from "graphql";
import { parseFieldSet } from "../../../src/model/field-sets";
import { schemaFromSdl } from "../../../src/testing/mocks/schema-from-sdl";

function applications(element, name) {
  return (element.astNode?.directives ?? [])
    .filter((node) => node.name.value === name)
    .map((node) =>
      Object.fromEntries(
        node.arguments.map((one) => [one.name.value, valueFromASTUntyped(one.value)]),
      ),
    );
}

const fieldSetOf = (field, name) => applications(field, name)[0]?.fields;

export class Declarations {
  readonly schemas;
  private readonly copies = new Map();

  constructor(subgraphs) {
    this.schemas = new Map(subgraphs.map(({ name, sdl }) => [name, schemaFromSdl(sdl)]));
  }

  /** The object types that a subgraph may mean by a type. */
  membersIn(subgraph, name): string[] {
    const schema = this.schemas.get(subgraph);
    const type = schema.getType(name);
    if (isAbstractType(type)) return schema.getPossibleTypes(type).map(String);
    if (applications(type, "interfaceObject").length === 0) return [name];
    const knowing = [...this.schemas].filter(([, other]) => isAbstractType(other.getType(name)));
    return [...new Set(knowing.flatMap(([other]) => this.membersIn(other, name)))];
  }

  /** The name that a subgraph has for an object type, which may be an @interfaceObject's. */
  nameIn(subgraph, name): string | undefined {
    const schema = this.schemas.get(subgraph);
    if (schema.getType(name)) return name;
    return Object.values(schema.getTypeMap())
      .filter(isObjectType)
      .find((type) => this.membersIn(subgraph, type.name).includes(name))?.name;
  }

  isEntity(name) {
    return [...this.schemas.values()].some(
      (schema) => applications(schema.getType(name) ?? {}, "key")[0],
    );
  }

  resolvableKeys(subgraph, name) {
    return applications(this.schemas.get(subgraph).getType(name), "key")
      .filter(({ resolvable }) => resolvable !== false)
      .map(({ fields }) => parseFieldSet(fields));
  }

  /** Each subgraph's declaration of an object type's field. */
  copiesOf(type, name) {
    const coordinate = `${type}.${name}`;
    if (!this.copies.has(coordinate)) {
      const found = [...this.schemas].flatMap(([subgraph, schema]) => {
        const field = schema.getType(this.nameIn(subgraph, type))?.getFields()[name];
        return field ? this.readCopy(subgraph, field) : [];
      });
      this.copies.set(coordinate, found);
    }
    return this.copies.get(coordinate);
  }

  private readCopy(subgraph, field) {
    const [context] = field.args.flatMap((argument) => applications(argument, "fromContext"));
    return {
      subgraph,
      type: String(field.type),
      members: this.membersIn(subgraph, getNamedType(field.type).name),
      /** Its resolver throws for some objects. */
      isFragile: field.description === "fails",
      isExternal: applications(field, "external").length > 0,
      requires: fieldSetOf(field, "requires"),
      provides: fieldSetOf(field, "provides"),
      override: applications(field, "override")[0],
      fromContext: context && /{ *(\w+)/.exec(context.field)[1],
    };
  }
}
