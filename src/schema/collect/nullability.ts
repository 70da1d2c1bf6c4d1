import type { Nullability } from "../../model/declarations";

/** Whether each level of a type is nullable, outermost first. Throws if the option cannot fit. */
export function nullableByDepthOf(
  nullable: Nullability | undefined,
  listDepth: number,
  byDefault: boolean,
): readonly boolean[] {
  if (typeof nullable === "object") {
    if (nullable.length === listDepth + 1) return nullable;
    throw new Error(
      `\`nullable\` needs ${listDepth + 1} flags, one for each level, but has ${nullable.length}.`,
    );
  }
  if (typeof nullable === "string" && listDepth === 0) {
    throw new Error(
      `\`nullable: "${nullable}"\` is for lists. Use \`nullable: true\`, or a type such as () => [String].`,
    );
  }
  const outer =
    nullable === undefined ? byDefault : nullable === true || nullable === "itemsAndList";
  const items = nullable === undefined ? byDefault : typeof nullable === "string";
  return [outer, ...Array<boolean>(listDepth).fill(items)];
}
