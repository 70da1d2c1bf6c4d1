// The schema's @link directives, and the directive definitions that they import.
import {
  DirectiveLocation,
  GraphQLDirective,
  GraphQLEnumType,
  GraphQLList,
  GraphQLScalarType,
  GraphQLString,
  Kind,
  type ConstDirectiveNode,
} from "graphql";
import { directiveNames, directiveSpecs, places, type DirectiveName } from "../../model/directives";
import type { Draft } from "../draft";
import type { LinkOptions } from "../options";
import { untypedLiteral } from "./literals";
import { directiveNode, directiveNodes } from "./nodes";

const linkDirective = new GraphQLDirective({
  name: "link",
  locations: [DirectiveLocation.SCHEMA],
  isRepeatable: true,
  args: {
    url: { type: GraphQLString },
    as: { type: GraphQLString },
    for: {
      type: new GraphQLEnumType({ name: "link__Purpose", values: { SECURITY: {}, EXECUTION: {} } }),
    },
    import: { type: new GraphQLList(new GraphQLScalarType({ name: "link__Import" })) },
  },
});

/** The built-in directives that the subgraph prints, in the order of `directiveSpecs`. */
export function directivesInUse({ applications, config }: Draft): DirectiveName[] {
  const used = new Set(applications.map(({ use }) => use.name));
  return directiveNames.filter((name) => used.has(name) && config.sdlNames.print(name));
}

export function definitionOf(name: DirectiveName, printedAs: string = name): GraphQLDirective {
  const spec = directiveSpecs[name];
  const locations = [...new Set(spec.places.map((place) => places[place].location))];
  return new GraphQLDirective({
    name: printedAs,
    locations,
    args: spec.args,
    isRepeatable: spec.repeatable,
  });
}

export function builtInDefinitions(draft: Draft): GraphQLDirective[] {
  const definitions = directivesInUse(draft)
    .map((name) => definitionOf(name, draft.config.sdlNames.print(name)))
    .filter(({ name }) => !draft.types.has(`@${name}`));
  return draft.version === "1" ? definitions : [linkDirective, ...definitions];
}

export function schemaDirectiveNodes(draft: Draft): ConstDirectiveNode[] {
  const imports = directivesInUse(draft)
    .filter((name) => directiveSpecs[name].since)
    .flatMap((name) => importOf(name, draft.config.sdlNames.print(name)!));
  const federation = {
    url: `https://specs.apollo.dev/federation/v${draft.version}`,
    import: imports,
  };
  const links = draft.version === "1" ? [] : [federation, ...(draft.config.links ?? [])];
  return [...links.map(linkNode), ...directiveNodes(draft.schemaDefinition)];
}

/** Under federation's prefix a directive needs no import. */
function importOf(name: DirectiveName, printedAs: string): NonNullable<LinkOptions["import"]> {
  if (printedAs === `federation__${name}`) return [];
  return [printedAs === name ? `@${name}` : { name: `@${name}`, as: `@${printedAs}` }];
}

function linkNode(link: LinkOptions): ConstDirectiveNode {
  return directiveNode("link", {
    url: untypedLiteral(link.url),
    ...(link.as !== undefined && { as: untypedLiteral(link.as) }),
    ...(link.for !== undefined && { for: { kind: Kind.ENUM, value: link.for } }),
    ...(link.import?.length && { import: untypedLiteral(link.import) }),
  });
}

/** Whether one of the user's links brings a directive of this name. */
export function isLinked(name: string, links: readonly LinkOptions[] = []): boolean {
  return links.some((link) => {
    const prefix = link.as ?? new URL(link.url).pathname.split("/").filter(Boolean).at(-2);
    const imported = link.import?.map((it) => (typeof it === "string" ? it : (it.as ?? it.name)));
    return name === prefix || name.startsWith(`${prefix}__`) || imported?.includes(`@${name}`);
  });
}
