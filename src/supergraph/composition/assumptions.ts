// A supergraph does not hold all that its subgraphs said. These say where that matters.
import type * as Apollo from "@apollo/federation-internals";
import { toProblem } from "./explain";
import { isExtracted } from "./extract-subgraphs";
import type { CompositionHint, CompositionProblem } from "./problems";
import type { SubgraphText } from "./subgraph-text";

type Field = Apollo.FieldDefinition<Apollo.CompositeType>;

const code = "SUPERGRAPH_ASSUMPTION";

/** By the codes of the findings that it could cause: what a supergraph has lost. */
const losses: readonly [RegExp, string][] = [
  [
    /INPUT_FIELD|INPUT_OBJECT|ARGUMENT|ENUM|EMPTY_MERGED/,
    "the arguments, input fields, enum values and defaults that not all subgraphs had",
  ],
  [/INACCESSIBLE|GUARD|AUTH_REQUIREMENTS/, "which subgraph applied a directive"],
  [/SATISFIABILITY|EXTERNAL_MISSING|INTERFACE_FIELD_NO_IMPLEM/, "the fields that were overridden"],
];

export function isAssumption(hint: Pick<CompositionHint, "code">): boolean {
  return hint.code === code;
}

/** Adds a doubt to a finding that may come only from what the supergraph has lost. */
export function withDoubt<Finding extends CompositionProblem>(
  finding: Finding,
  texts: readonly SubgraphText[],
): Finding {
  const [, lost] = losses.find(([codes]) => codes.test(finding.code)) ?? [];
  const names = texts
    .filter(({ name, input }) => isExtracted(input) && finding.subgraphs.includes(name))
    .map(({ name }) => name);
  if (!lost || names.length === 0) return finding;
  const message =
    `${finding.message.trimEnd()}\nThis is not certain: the schema of ${names.join(", ")} comes ` +
    `from the supergraph, which does not record ${lost}. List the real schema to be sure.`;
  return { ...finding, ...toProblem({ ...finding, message }) };
}

/** A hint for each place where the listed subgraphs compose only by an assumption. */
export function assumptionHints(
  subgraphs: Apollo.Subgraphs,
  texts: readonly SubgraphText[],
): CompositionHint[] {
  const hints: CompositionHint[] = [];
  const listed = texts.filter(({ input }) => !isExtracted(input));
  for (const { name, input } of texts) {
    if (!isExtracted(input)) continue;
    const other = subgraphs.get(name)!;
    for (const text of listed) {
      const own = subgraphs.get(text.name)!;
      const add = (level: CompositionHint["level"], coordinate: string, message: string): void => {
        const places = [text.placeAt(text.find(coordinate)?.nameAt ?? 0)];
        const remedy = `Ask the owners of ${name}, or list its real schema.`;
        const involved = [text.name, name];
        hints.push({ level, ...toProblem({ code, message, subgraphs: involved, places, remedy }) });
      };
      for (const coordinate of input.assumedShareable) {
        const [type, field] = coordinate.split(".") as [string, string];
        const mine = (own.schema.type(type) as Apollo.ObjectType | undefined)?.field?.(field);
        if (!mine || own.metadata().isFieldFullyExternal(mine)) continue;
        const theirs = other.schema.elementByCoordinate(coordinate) as Field;
        if (overrides(own, mine, name) || overrides(other, theirs, text.name)) continue;
        const message = `${text.name} resolves ${coordinate} too, so it must be @shareable in ${name}. The supergraph does not record whether it is, and this assumes so.`;
        add("warn", coordinate, message);
      }
      for (const { parent } of other.metadata().inaccessibleDirective().applications()) {
        const { coordinate } = parent as Apollo.NamedType;
        const node = text.find(coordinate)?.node;
        const applied = node && "directives" in node ? (node.directives ?? []) : undefined;
        if (!applied || applied.some((it) => /inaccessible$|external$/.test(it.name.value)))
          continue;
        const message = `${coordinate} stays @inaccessible, though ${text.name} does not mark it. The supergraph does not record who did, and this assumes ${name}.`;
        add("info", coordinate, message);
      }
    }
  }
  return hints;
}

function overrides(subgraph: Apollo.Subgraph, field: Field, from: string): boolean {
  if (!subgraph.isFed2Subgraph()) return false;
  const uses = field.appliedDirectivesOf(subgraph.metadata().overrideDirective());
  return uses.some((use) => use.arguments().from === from);
}
