import type * as Apollo from "@apollo/federation-internals";
import { didYouMean } from "../../common/suggestions";
import type { Supergraph } from "./compose";
import { toProblem } from "./explain";
import { CompositionError } from "./problems";

/** Chooses the part of a supergraph that clients see, by `@tag`. */
export interface Contract {
  /** If there are any, a field needs one of them, on itself or on its type. */
  readonly include: readonly string[];
  /** Hides whatever has one of them, even if it is included. */
  readonly exclude: readonly string[];
}

type Element = Apollo.NamedType | TypePart;
type TypePart =
  | Apollo.FieldDefinition<Apollo.CompositeType>
  | Apollo.ArgumentDefinition<Apollo.FieldDefinition<Apollo.CompositeType>>
  | Apollo.ArgumentDefinition<Apollo.DirectiveDefinition>
  | Apollo.InputFieldDefinition
  | Apollo.EnumValue;

/**
 * Marks what the contract leaves out as `@inaccessible`, so a gateway still has it for its keys.
 * Throws a `RangeError` for a tag that nothing has, unless `anyTags` is set.
 */
export async function applyContract(
  sdl: string,
  { include, exclude }: Contract,
  anyTags = false,
): Promise<Omit<Supergraph, "hints">> {
  const apollo = await import("@apollo/federation-internals");
  const schema = apollo.buildSchema(sdl, { validate: false });
  const features = schema.coreFeatures!;
  const directiveOf = (name: string): Apollo.DirectiveDefinition | undefined => {
    const feature = features.getByIdentity(`https://specs.apollo.dev/${name}`);
    return feature && schema.directive(feature.directiveNameInSchema(name));
  };
  const tags = [...(directiveOf("tag")?.applications() ?? [])];
  const known = [...new Set(tags.map((use) => String(use.arguments().name)))].sort();
  const unknown = [...include, ...exclude].find((tag) => !known.includes(tag));
  if (unknown !== undefined && !anyTags) {
    const remedy = didYouMean(unknown, known) || ` Its tags are: ${known.join(", ") || "none"}.`;
    throw new RangeError(`Nothing in the supergraph has the tag "${unknown}".${remedy}`);
  }
  if (!directiveOf("inaccessible")) {
    const spec = apollo.INACCESSIBLE_VERSIONS.latest();
    features.coreDefinition.applyFeatureToSchema(schema, spec, undefined, "SECURITY");
  }
  const inaccessible = directiveOf("inaccessible")!;
  const tagged = (names: readonly string[]): unknown[] =>
    tags.filter((use) => names.includes(String(use.arguments().name))).map(({ parent }) => parent);
  const marked = new Set<unknown>([...inaccessible.applications()].map(({ parent }) => parent));
  const hidden = new Set([...marked, ...tagged(exclude)]);
  const included = new Set(tagged(include));
  const types = schema.types().filter((type) => !features.sourceFeature(type));
  const visible = (element: Element): boolean => !hidden.has(element);
  const typeOf = (member: Element): Apollo.NamedType[] =>
    "type" in member && member.type ? [apollo.baseType(member.type)] : [];

  for (const type of include.length > 0 ? types : []) {
    if (included.has(type) || !(type.kind === "ObjectType" || type.kind === "InterfaceType"))
      continue;
    for (const field of type.fields()) if (!included.has(field)) hidden.add(field);
  }

  const directives = schema.directives().filter((it) => !features.sourceFeature(it));
  const directiveArguments = directives.flatMap((it) => it.arguments());

  // Hiding a type hides the fields that return it, which may leave another type empty.
  for (let before = -1; before !== hidden.size;) {
    before = hidden.size;
    for (const type of types) {
      const members = membersOf(type);
      for (const member of type.kind === "UnionType" ? [] : members.flatMap(withArguments)) {
        if (!typeOf(member).every(visible)) hidden.add(member);
      }
      if (members.length > 0 && !members.some(visible)) hidden.add(type);
    }
  }

  for (const argument of directiveArguments) {
    if (!typeOf(argument).every(visible)) hidden.add(argument);
    if (!visible(argument) && !marked.has(argument)) argument.applyDirective(inaccessible);
  }

  // Apollo refuses to hide the type of a composed directive's argument, so those count as roots.
  const reached = new Set<Element>([
    ...schema.schemaDefinition.roots().map(({ type }) => type),
    ...schema.directives().flatMap((it) => it.arguments()),
  ]);
  for (const element of reached) {
    if (!visible(element)) continue;
    const next = [...membersOf(element), ...("interfaces" in element ? element.interfaces() : [])];
    for (const type of typeOf(element)) {
      next.push(type, ...(type.kind === "InterfaceType" ? type.allImplementations() : []));
    }
    for (const one of next) reached.add(one);
  }
  for (const type of types) {
    if (!reached.has(type)) hidden.add(type);
    const members = visible(type) && type.kind !== "UnionType" ? membersOf(type) : [];
    for (const element of [
      type,
      ...members.flatMap((it) => (visible(it) ? withArguments(it) : it)),
    ]) {
      if (!visible(element) && !marked.has(element))
        (element as Apollo.NamedType).applyDirective(inaccessible);
    }
  }

  try {
    return { sdl: apollo.printSchema(schema), apiSchema: schema.toAPISchema().toGraphQLJSSchema() };
  } catch (error) {
    const causes = apollo.errorCauses(error as Error);
    if (!causes) throw error;
    const remedy = "The contract hides it. Tag both parts alike, or choose other tags.";
    const common = { code: "CONTRACT_INVALID", subgraphs: [], places: [], remedy };
    const failure = new CompositionError(
      causes.map(({ message }) => toProblem({ ...common, message })),
    );
    failure.message = failure.message.replace(/^[^(]*/, "These tags make no valid contract ");
    throw failure;
  }
}

function membersOf(element: Element): readonly Element[] {
  if (element.kind === "UnionType") return element.types();
  if (element.kind === "EnumType") return element.values;
  if (element.kind === "FieldDefinition") return element.arguments();
  return "fields" in element ? element.fields() : [];
}

function withArguments(member: Element): Element[] {
  return [member, ...membersOf(member)];
}
