import type { ImportedName } from "./outline";
import { optionalSpecifier } from "./optional-import";
import type { ModuleFormat } from "./swc";

/** How SWC writes a named type into decorator metadata. */
const designType =
  /(?:typeof \S+ === "undefined" \|\| )*typeof (\S+) === "undefined" \? Object : \1/g;

/** SWC gives an imported enum as itself; tsc gives the type of its values, and so do we. */
const reader = `function _design_type(read) {
  let type;
  try { type = read(); } catch {}
  if (typeof type === "function") return type;
  const members = Object.entries(type ?? {}).filter(([key]) => Number.isNaN(Number(key)));
  const all = (kind) => members.length > 0 && members.every(([, value]) => typeof value === kind);
  return all("string") ? String : all("number") ? Number : Object;
}`;

/**
 * Rewrites the metadata in compiled code so that it cannot stop the module from loading. A class
 * that is not initialised yet, because two files import each other, counts as `Object`. So does a
 * name in `optional` that its package turns out not to export. No line moves, so the source map
 * stays right.
 */
export function guardDesignTypes(
  code: string,
  optional: ReadonlyMap<string, ImportedName>,
  { file, format }: { file: string; format: ModuleFormat },
): string {
  const additions = new Set<string>();
  const guarded = code.replace(designType, (_, reference: string) => {
    additions.add(reader);
    const [local = "", ...members] = reference.split(".");
    const imported = optional.get(local);
    if (!imported) return `_design_type(() => ${reference})`;

    let namespace = `require(${JSON.stringify(imported.specifier)})`;
    if (format === "module") {
      namespace = `_design_${local}_module`;
      const specifier = JSON.stringify(optionalSpecifier(imported.specifier, file));
      additions.add(`import * as ${namespace} from ${specifier};`);
    }
    const value = [`${namespace}[${JSON.stringify(imported.name)}]`, ...members].join(".");
    // A CommonJS package's default export is often the whole of its exports.
    const whole = format === "commonjs" && imported.name === "default" ? ` ?? ${namespace}` : "";
    // A bundler lets a missing package pass only if it sees the `try`.
    return `_design_type(() => { try { return ${value}${whole}; } catch {} })`;
  });
  return [guarded, ...additions].join("\n");
}
