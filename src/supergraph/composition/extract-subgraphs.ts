// Apollo's extractor keeps only what a planner needs, and its subgraphs often do not compose again.
// This filters the supergraph's own definitions instead, so descriptions and directives stay.
import {
  type ConstDirectiveNode,
  type DefinitionNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  isTypeDefinitionNode,
  Kind,
  parseConstValue,
  parseType,
  print,
  type TypeDefinitionNode,
} from "graphql";
import { nameNode } from "../../common/name-node";
import { directiveNode } from "../../schema/assemble/nodes";
import {
  accessSpecifications,
  argumentsOfEach,
  type Directed,
  isAlwaysResolved,
  joinsOfField,
  linksOf,
  readSupergraph,
  type SubgraphEntry,
  type SupergraphDocument,
} from "../gateway/supergraph-document";
import type { SubgraphSource } from "./sources";

/** A subgraph as a supergraph describes it. */
export interface ExtractedSubgraph extends SubgraphSource {
  /** The fields that it alone resolves. Whether they are `@shareable` is lost, so `sdl` says so. */
  readonly assumedShareable: readonly string[];
}

type Field = FieldDefinitionNode | InputValueDefinitionNode;
type ContextArgument = Record<"name" | "type" | "context" | "selection", string>;

const mergedSpecs = ["tag", "inaccessible", "cost", ...accessSpecifications];
/** The minor version of Federation 2 that each link needs, highest first. */
const versions = Object.entries({
  cacheTag: 12,
  connect: 11,
  cost: 9,
  "join/v0.5": 8,
  "join/v0.4": 7,
  policy: 6,
  authenticated: 5,
  requiresScopes: 5,
});

export function isExtracted(source: SubgraphSource): source is ExtractedSubgraph {
  return "assumedShareable" in source;
}

/** Subgraphs that compose to this supergraph's API again. Throws a `TypeError` for other text. */
export function extractSubgraphs(sdl: string): ExtractedSubgraph[] {
  const supergraph = readSupergraph(sdl);
  if (!linksOf(supergraph.document).some(({ name }) => name === "join")) {
    throw new TypeError("The supergraph is of Federation 1. Compose it with Federation 2.");
  }
  return supergraph.subgraphs.map((entry) => new Extractor(supergraph, entry).extract());
}

class Extractor {
  private readonly types: TypeDefinitionNode[];
  private readonly imports = new Set(["key", "external", "shareable"]);
  /** By the supergraph's name for it: each directive that is copied, and its name in Federation. */
  private readonly copied = new Map<string, string | undefined>();
  private readonly assumedShareable: string[] = [];
  private readonly contextDirective?: string;
  private readonly providedNames: ReadonlySet<string>;

  constructor(
    private readonly supergraph: SupergraphDocument,
    private readonly graph: SubgraphEntry,
  ) {
    const { document, sdl } = supergraph;
    const links = linksOf(document);
    this.types = document.definitions
      .filter(isTypeDefinitionNode)
      .filter((type) => this.joins("type", type).length > 0);
    this.contextDirective = links.find(({ name }) => name === "context")?.directiveName;
    this.providedNames = new Set(
      sdl
        .match(/\bprovides: "[^"]*/g)
        ?.join(" ")
        .match(/\w+/g),
    );
    for (const name of ["deprecated", "specifiedBy", "oneOf"]) this.copied.set(name, undefined);
    for (const { name, directiveName } of links) {
      if (mergedSpecs.includes(name)) this.copied.set(directiveName, name);
      if (name === "cost") this.copied.set("listSize", "listSize");
    }
  }

  extract(): ExtractedSubgraph {
    const { document } = this.supergraph;
    const schema = document.definitions.find((node) => node.kind === Kind.SCHEMA_DEFINITION)!;
    const onSchema = this.restored(schema).map(print);
    const definitions = [...this.directiveDefinitions(schema, onSchema)];
    definitions.push(...this.types.map((type) => this.typeOf(type)));

    const urls = linksOf(document).map(({ url }) => url);
    const [, minor = 3] =
      versions.find(([spec]) => urls.some((url) => url.includes(`apollo.dev/${spec}`))) ?? [];
    // The composer wants one name for a merged directive in all subgraphs.
    const imports = [...[...this.imports].map((name) => [name, name]), ...this.copied]
      .filter(([as, name]) => name && !as!.startsWith("federation__"))
      .map(([as, name]) => (as === name ? `"@${name}"` : `{ name: "@${name}", as: "@${as}" }`));
    const link = `@link(url: "https://specs.apollo.dev/federation/v2.${minor}", import: [${imports.join(", ")}])`;
    const roots = schema.operationTypes.filter(({ type }) => this.has(type.name.value));
    const head = schema.description
      ? `${print(schema.description)} schema ${link} ${onSchema.join(" ")} { ${roots.map(print).join(" ")} }`
      : `extend schema ${link} ${onSchema.join(" ")}`;
    const { name, url } = this.graph;
    const sdl = [head, ...definitions.map(print)].join("\n\n");
    return { name, url, sdl, assumedShareable: this.assumedShareable };
  }

  /** The directives for operations, and those of `@composeDirective`, which it adds to `onSchema`. */
  private *directiveDefinitions(schema: Directed, onSchema: string[]): Iterable<DefinitionNode> {
    const customLinks = (schema.directives ?? [])
      .map(print)
      .filter((text) => text.startsWith("@link(") && !text.includes('"https://specs.apollo.dev/'));
    onSchema.push(...customLinks);
    for (const node of this.supergraph.document.definitions) {
      if (node.kind !== Kind.DIRECTIVE_DEFINITION) continue;
      const name = node.name.value;
      const types = (node.arguments ?? []).map(({ type }) => print(type).replace(/\W/g, ""));
      if (!types.every((it) => /^(String|Int|Float|Boolean|ID)$/.test(it) || this.has(it)))
        continue;
      const linked = new RegExp(`"@${name}"|[/"]${name.split("__")[0]}[/"]`);
      if (customLinks.some((text) => linked.test(text))) {
        this.copied.set(name, undefined);
        onSchema.push(print(this.federation("composeDirective", { name: `@${name}` })));
        yield node;
      } else if (node.locations.some(({ value }) => operationLocation.test(value))) yield node;
    }
  }

  private typeOf(type: TypeDefinitionNode): TypeDefinitionNode {
    const joins = this.joins("type", type);
    const isInterface = type.kind === Kind.INTERFACE_TYPE_DEFINITION;
    const isInterfaceObject = joins.some((join) => join.isInterfaceObject);
    const directives = [
      ...joins
        .filter(({ key }) => key)
        .map(({ key, resolvable }) => this.federation("key", { fields: key, resolvable })),
      ...(isInterfaceObject ? [this.federation("interfaceObject")] : []),
      ...argumentsOfEach(this.contextDirective ?? "", type)
        .map(({ name }) => splitContext(String(name)))
        .filter(([graph]) => graph === this.graph.name)
        .map(([, name]) => this.federation("context", { name })),
      ...this.kept(type, isInterface),
    ];
    const node = { ...type, directives };
    if (node.kind === Kind.SCALAR_TYPE_DEFINITION) return node;
    if (node.kind === Kind.ENUM_TYPE_DEFINITION) {
      const values = node.values?.filter((value) => this.isHere("enumValue", value));
      return { ...node, values: values?.map((it) => ({ ...it, directives: this.kept(it) })) };
    }
    if (node.kind === Kind.UNION_TYPE_DEFINITION) {
      // Supergraphs from before Federation 2.3 do not list the members.
      const members = this.joins("unionMember", type).map(({ member }) => member);
      const types = node.types?.filter(({ name: { value } }) =>
        members.length > 0 ? members.includes(value) : this.has(value),
      );
      return { ...node, types };
    }

    const all: readonly Field[] = node.fields ?? [];
    let fields = all.filter((field) => this.isHere("field", field));
    // A type cannot be empty, so it still has the fields that were overridden.
    if (fields.length === 0 && type.name.value !== "Query") {
      fields = all.filter((field) =>
        argumentsOfEach("join__field", field).some(({ override }) => override === this.graph.name),
      );
    }
    const kind = isInterfaceObject ? Kind.OBJECT_TYPE_DEFINITION : node.kind;
    const implemented = this.joins("implements", type).map((join) => join.interface);
    return {
      ...node,
      kind,
      fields: fields.map((field) => this.fieldOf(field, type, kind)),
      interfaces:
        "interfaces" in node &&
        node.interfaces?.filter(({ name }) => implemented.includes(name.value)),
    } as TypeDefinitionNode;
  }

  private fieldOf(field: Field, parent: TypeDefinitionNode, parentKind: Kind): Field {
    const [join = {}] = this.joins("field", field);
    const { external, requires, provides, override, overrideLabel } = join;
    const directives = external
      ? [this.federation("external")]
      : this.kept(field, parentKind === Kind.INTERFACE_TYPE_DEFINITION);
    if (requires) directives.push(this.federation("requires", { fields: requires }));
    if (provides) directives.push(this.federation("provides", { fields: provides }));
    if (override)
      directives.push(this.federation("override", { from: override, label: overrideLabel }));
    const canShare =
      parentKind === Kind.OBJECT_TYPE_DEFINITION && parent.name.value !== "Subscription";
    if (canShare && !external) {
      directives.push(this.federation("shareable"));
      if (!this.isKnownShareable(field, parent))
        this.assumedShareable.push(`${parent.name.value}.${field.name.value}`);
    }
    const type = join.type ? parseType(join.type as string) : field.type;
    if (field.kind === Kind.INPUT_VALUE_DEFINITION) return { ...field, type, directives };

    const written = (field.arguments ?? []).map((argument) => ({
      ...argument,
      directives: external ? [] : this.kept(argument),
    }));
    const fromContext = ((join.contextArguments ?? []) as ContextArgument[]).map((argument) => ({
      kind: Kind.INPUT_VALUE_DEFINITION as const,
      name: nameNode(argument.name),
      type: parseType(argument.type),
      directives: [
        this.federation("fromContext", {
          field: `$${splitContext(argument.context)[1]}${argument.selection.replace(/^\b/, " ")}`,
        }),
      ],
    }));
    return { ...field, type, directives, arguments: [...written, ...fromContext] };
  }

  /** It has several resolvers, is in a key, or is provided elsewhere. */
  private isKnownShareable(field: Field, parent: TypeDefinitionNode): boolean {
    const name = field.name.value;
    const copies = joinsOfField(field, parent);
    return (
      new Set(copies.filter(isAlwaysResolved).map(({ graph }) => graph)).size > 1 ||
      this.joins("type", parent).some(({ key = "" }) => String(key).split(/\W+/).includes(name)) ||
      (copies.some(({ external }) => external) && this.providedNames.has(name))
    );
  }

  /** The composer derives an interface's access directives, and refuses them in a subgraph. */
  private kept(node: Directed, isInterface = false): ConstDirectiveNode[] {
    const merged = (node.directives ?? []).filter(
      ({ name: { value } }) =>
        this.copied.has(value) &&
        !(isInterface && accessSpecifications.includes(this.copied.get(value)!)),
    );
    return [...merged, ...this.restored(node)];
  }

  /** What `@join__directive` carries for a router, such as `@connect` and `@cacheTag`. */
  private restored({ directives = [] }: Directed): ConstDirectiveNode[] {
    return directives.flatMap((node) => {
      const [{ graphs, name } = {}] = argumentsOfEach("join__directive", { directives: [node] });
      if (!(graphs as string[] | undefined)?.includes(this.graph.id)) return [];
      if (name === "cacheTag") this.imports.add(name);
      const args = node.arguments?.find((it) => it.name.value === "args")?.value;
      const fields = args?.kind === Kind.OBJECT ? args.fields : [];
      const literals = fields.map((it) => [it.name.value, it.value] as const);
      return directiveNode(String(name), Object.fromEntries(literals));
    });
  }

  private federation(name: string, args: Record<string, unknown> = {}): ConstDirectiveNode {
    this.imports.add(name);
    const given = Object.entries(args).filter(([, value]) => value !== undefined);
    const literals = given.map(([key, it]) => [key, parseConstValue(JSON.stringify(it))] as const);
    return directiveNode(name, Object.fromEntries(literals));
  }

  private joins(name: string, node: Directed): Record<string, unknown>[] {
    return argumentsOfEach(`join__${name}`, node).filter(({ graph }) => graph === this.graph.id);
  }

  /** A member with no join at all is in each subgraph that has its type. */
  private isHere(name: string, member: Directed): boolean {
    const all = argumentsOfEach(`join__${name}`, member);
    return all.length === 0 || all.some(({ graph }) => graph === this.graph.id);
  }

  private has(type: string): boolean {
    return this.types.some(({ name }) => name.value === type);
  }
}

export const operationLocation =
  /^(QUERY|MUTATION|SUBSCRIPTION|FIELD|VARIABLE_DEFINITION)$|FRAGMENT/;

/** A supergraph names a context `subgraph__name`. */
function splitContext(name: string): string[] {
  return /^(.*)__([A-Za-z]\w*)$/s.exec(name)?.slice(1) ?? [];
}
