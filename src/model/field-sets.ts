import { Kind, parse, type SelectionSetNode } from "graphql";

/**
 * Fields of a type: a string in schema names, such as `"sku variation { id }"`, or a selector in
 * property names, such as `(p: Product) => [p.sku, p.variation.id]`. A selector passes through a
 * list with `p.items[0].id` or `p.items.map((item) => item.id)`.
 */
export type FieldSet<Type = unknown> = string | ((source: Type) => unknown);

/** Property names, each with what is selected beneath it. */
export type PropertyTree = Map<string, PropertyTree>;

/** Throws graphql's syntax error if the text is not a selection. */
export function parseFieldSet(text: string): SelectionSetNode {
  const source = text.trimStart().startsWith("{") ? text : `{${text}\n}`;
  const [operation, ...rest] = parse(source, { noLocation: true }).definitions;
  if (operation?.kind !== Kind.OPERATION_DEFINITION || rest.length > 0) {
    throw new Error("Syntax Error: the braces do not match.");
  }
  return operation.selectionSet;
}

/** Runs a selector on a recorder and gives the properties that it returned. */
export function runSelector(selector: (source: never) => unknown): PropertyTree {
  const paths = new WeakMap<object, string[]>();

  function recorder(path: string[]): never {
    // The target is a function so that `list.map(...)` can be told from a field named "map".
    const proxy: object = new Proxy(() => undefined, {
      get(_target, property): unknown {
        if (typeof property === "symbol") throw new Error("it computes with a property's value");
        return recorder(/^\d+$/.test(property) ? path : [...path, property]);
      },
      apply(_target, _this, [callback]: unknown[]): unknown {
        const mapsList = path.at(-1) === "map" || path.at(-1) === "flatMap";
        if (mapsList && typeof callback === "function")
          return callback(recorder(path.slice(0, -1)));
        throw new Error(`it calls ${path.join(".")}()`);
      },
    });
    paths.set(proxy, path);
    return proxy as never;
  }

  const tree: PropertyTree = new Map();
  const selected: unknown[] = [selector(recorder([]))];
  for (const item of selected.flat(Infinity)) {
    const path = paths.get(item as object);
    if (!path?.length) throw new Error("it returns something that is not a property");
    let level = tree;
    for (const property of path) {
      if (!level.has(property)) level.set(property, new Map());
      level = level.get(property)!;
    }
  }
  if (tree.size === 0) throw new Error("it returns no property");
  return tree;
}
