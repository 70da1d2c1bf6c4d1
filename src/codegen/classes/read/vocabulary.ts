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

/** The composer copies the names of these into the supergraph, and refuses two names for one. */
const speltAlike: readonly DirectiveName[] = [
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

/** Tells whose each name in a subgraph is: GraphQL's, federation's or the user's. */
export class Vocabulary {
  /** Federation's directives, by the names that this SDL gives them. */
  private readonly federation = new Map<string, DirectiveName>();
  private readonly scaffolding: ReadonlySet<NamedType>;

  constructor(private readonly subgraph: Subgraph) {
    const { coreFeatures } = subgraph.schema;
    const metadata = subgraph.metadata();
    this.scaffolding = new Set(metadata.allFederationTypes());
    for (const definition of metadata.allFederationDirectives()) {
      const name = coreFeatures?.sourceFeature(definition)?.nameInFeature ?? definition.name;
      if (isDirectiveName(name)) this.federation.set(definition.name, name);
    }
  }

  /** The SDL's names for federation's directives, where it matters that they stay. */
  importAs(): Record<string, string> {
    const { schema } = this.subgraph;
    const renamed = [...this.federation].filter(([written, name]) => written !== name);
    const needed = renamed.filter(
      ([written, name]) =>
        schema.directive(written)!.applications().size > 0 &&
        (speltAlike.includes(name) || schema.directive(name) !== undefined),
    );
    // If one has taken the name of another, that other cannot have it back.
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
