import {
  federationIdentity,
  linkIdentity,
  type DirectiveDefinition,
  type NamedType,
  type Subgraph,
} from "@apollo/federation-internals";
import { specifiedDirectives, specifiedScalarTypes } from "graphql";
import { isDirectiveName, type DirectiveName } from "../../../model/directives";

const graphqlNames = new Set([
  ...specifiedDirectives.map(({ name }) => `@${name}`),
  ...specifiedScalarTypes.map(({ name }) => name),
]);

/** Tells whose each name in a subgraph is: GraphQL's, federation's or the user's. */
export class Vocabulary {
  /** Federation's directives, by the names that this SDL gives them. */
  private readonly federation = new Map<string, DirectiveName>();
  private readonly scaffolding: ReadonlySet<NamedType>;
  /** The user's directives that have the name of one of federation's that is in use. */
  readonly renamed = new Map<string, string>();

  constructor(private readonly subgraph: Subgraph) {
    const { schema } = subgraph;
    const metadata = subgraph.metadata();
    this.scaffolding = new Set(metadata.allFederationTypes());
    const inUse = new Set<string>();
    for (const definition of metadata.allFederationDirectives()) {
      const name = schema.coreFeatures?.sourceFeature(definition)?.nameInFeature ?? definition.name;
      if (!isDirectiveName(name)) continue;
      this.federation.set(definition.name, name);
      if (definition.applications().size > 0) inUse.add(name);
    }
    for (const { name } of schema.directives()) {
      if (this.federation.has(name) || !inUse.has(name)) continue;
      let free = `custom${name[0]!.toUpperCase()}${name.slice(1)}`;
      while (schema.directive(free)) free += "_";
      this.renamed.set(name, free);
    }
  }

  federationName(nameInSchema: string): DirectiveName | undefined {
    return this.federation.get(nameInSchema);
  }

  customName(nameInSchema: string): string {
    return this.renamed.get(nameInSchema) ?? nameInSchema;
  }

  isLink(nameInSchema: string): boolean {
    return nameInSchema === (this.subgraph.schema.coreFeatures?.coreItself.nameInSchema ?? "link");
  }

  isGraphqlType({ name }: NamedType): boolean {
    return graphqlNames.has(name);
  }

  /** Whether the code has to declare it. Apollo's library adds some definitions by itself. */
  isUsersType(type: NamedType): boolean {
    const isWritten = type.sourceAST !== undefined || type.extensions().length > 0;
    const isRoot = type.kind === "ObjectType" && type.isRootType();
    return (
      (isWritten || isRoot) &&
      !this.isGraphqlType(type) &&
      !this.scaffolding.has(type) &&
      type.name !== "_Entity" &&
      !this.isOfFederation(type)
    );
  }

  isUsersDirective(definition: DirectiveDefinition): boolean {
    const { name, sourceAST } = definition;
    if (this.federation.has(name) || this.isOfFederation(definition)) return false;
    if (this.isLink(name) && !sourceAST) return false;
    if (graphqlNames.has(`@${name}`)) return this.featureOf(definition) !== undefined;
    // A link stands for a definition, unless the build would take the name for federation's.
    const needsDefinition = isDirectiveName(name) || !this.subgraph.isFed2Subgraph();
    return sourceAST !== undefined || (needsDefinition && definition.applications().size > 0);
  }

  private isOfFederation(element: NamedType | DirectiveDefinition): boolean {
    const identity = this.featureOf(element);
    return identity === federationIdentity || identity === linkIdentity;
  }

  private featureOf(element: NamedType | DirectiveDefinition): string | undefined {
    return this.subgraph.schema.coreFeatures?.sourceFeature(element)?.feature.url.identity;
  }
}
