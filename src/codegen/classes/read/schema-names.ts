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

/**
 * The composer copies these directives' names into the supergraph, so all subgraphs must use the
 * same name.
 */
const nameSensitiveDirectives: readonly DirectiveName[] = [
  "tag",
  "inaccessible",
  "authenticated",
  "requiresScopes",
  "policy",
  "context",
  "cost",
  "listSize",
  "cacheTag",
];

/** Tells whether a name in a subgraph belongs to GraphQL, to federation or to the user. */
export class SchemaNames {
  /** Federation's directives, by the names that this SDL gives them. */
  private readonly federation = new Map<string, DirectiveName>();
  private readonly federationTypes: ReadonlySet<NamedType>;

  constructor(private readonly subgraph: Subgraph) {
    const { coreFeatures } = subgraph.schema;
    const metadata = subgraph.metadata();
    this.federationTypes = new Set(metadata.allFederationTypes());
    for (const definition of metadata.allFederationDirectives()) {
      const name = coreFeatures?.sourceFeature(definition)?.nameInFeature ?? definition.name;
      if (isDirectiveName(name)) this.federation.set(definition.name, name);
    }
  }

  /** The renamed federation directives whose names must be preserved. */
  importAs(): Record<string, string> {
    const { schema } = this.subgraph;
    const renamed = [...this.federation].filter(([written, name]) => written !== name);
    const needed = renamed.filter(
      ([written, name]) =>
        schema.directive(written)!.applications().size > 0 &&
        (nameSensitiveDirectives.includes(name) || schema.directive(name) !== undefined),
    );
    // If one is renamed to another's standard name, that other must keep its new name too.
    const kept = needed.some(([written]) => isDirectiveName(written)) ? renamed : needed;
    return Object.fromEntries(kept.map(([written, name]) => [name, written]));
  }

  federationName(nameInSchema: string): DirectiveName | undefined {
    return this.federation.get(nameInSchema);
  }

  isLink(nameInSchema: string): boolean {
    return nameInSchema === (this.subgraph.schema.coreFeatures?.coreItself.nameInSchema ?? "link");
  }

  isGraphqlType({ name }: NamedType): boolean {
    return graphqlNames.has(name);
  }

  /** Whether the code has to declare it. Apollo's library adds some definitions by itself. */
  isUserType(type: NamedType): boolean {
    const isWritten = type.sourceAST !== undefined || type.extensions().length > 0;
    const isRoot = type.kind === "ObjectType" && type.isRootType();
    return (
      (isWritten || isRoot) &&
      !this.isGraphqlType(type) &&
      !this.federationTypes.has(type) &&
      type.name !== "_Entity" &&
      !this.belongsToFederation(type)
    );
  }

  isUserDirective(definition: DirectiveDefinition): boolean {
    const { name, sourceAST } = definition;
    if (this.federation.has(name) || this.belongsToFederation(definition)) return false;
    if (this.isLink(name) && !sourceAST) return false;
    if (graphqlNames.has(`@${name}`)) return this.featureOf(definition) !== undefined;
    // A linked directive needs no definition, unless the build would mistake it for federation's.
    const needsDefinition = isDirectiveName(name) || !this.subgraph.isFed2Subgraph();
    return sourceAST !== undefined || (needsDefinition && definition.applications().size > 0);
  }

  private belongsToFederation(element: NamedType | DirectiveDefinition): boolean {
    const identity = this.featureOf(element);
    return identity === federationIdentity || identity === linkIdentity;
  }

  private featureOf(element: NamedType | DirectiveDefinition): string | undefined {
    return this.subgraph.schema.coreFeatures?.sourceFeature(element)?.feature.url.identity;
  }
}
