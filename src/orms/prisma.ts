// subgraft/prisma: selections and pages for Prisma on Postgres. It imports nothing of Prisma's, as
// the client is generated in the user's project.
import type { Condition } from "../index";
import { badValue, blamingInput, narrowRelations, neededOf, noColumn, PageRequest } from "./common";
import type { AnySelection, FoundPage, PageOptions, Row, RowsOptions } from "./common";

/** The names of a client's models, such as `"issue"`. */
type ModelName<Client> = {
  [Name in keyof Client & string]: Client[Name] extends { findMany: unknown } ? Name : never;
}[keyof Client & string];

type ArgsOf<Model> = Model extends { findMany(args?: infer Args): unknown }
  ? NonNullable<Args>
  : never;
type RowOf<Model> = Model extends { findMany(): PromiseLike<(infer Result)[]> } ? Result : never;

interface Model {
  readonly fields: Record<string, { readonly typeName: string } | undefined>;
  findMany(args: Row): Promise<Row[]>;
  count(args: Row): Promise<number>;
  groupBy(args: Row): Promise<(Row & { _count: number })[]>;
}

const numberPatterns: Record<string, RegExp> = {
  Int: /^-?\d{1,15}$/,
  BigInt: /^-?\d+$/,
  Float: /^-?\d+(\.\d+)?$/,
};

/** As `findMany`, with only the columns and the relations of `include` that the request needs. */
export function findRows<Client, Name extends ModelName<Client>>(
  prisma: Client,
  name: Name,
  options?: RowsOptions & Omit<ArgsOf<Client[Name]>, "select" | "omit">,
): Promise<RowOf<Client[Name]>[]> {
  const { selection, ...args } = options ?? {};
  const model = modelOf(prisma, name);
  return model.findMany(narrow(args, selection, model)) as Promise<RowOf<Client[Name]>[]>;
}

/**
 * A page of the model's rows, for a connection's resolver to return. `where` holds for rows and
 * counts. Prisma cannot limit each parent's rows in one statement, so each gets its own.
 */
export function findPage<Client, Name extends ModelName<Client>>(
  prisma: Client,
  name: Name,
  options: PageOptions<RowOf<Client[Name]>> &
    Pick<ArgsOf<Client[Name]>, ("where" | "include") & keyof ArgsOf<Client[Name]>>,
): FoundPage<RowOf<Client[Name]>> {
  const { where = {}, include } = options as PageOptions<Row> & Row;
  const request = new PageRequest(options);
  const { page, parents } = request;
  const model = modelOf(prisma, name);
  const valueOf = (property: string, value: unknown): unknown => {
    const type = model.fields[property]?.typeName;
    if (!type) throw noColumn(property, `The model ${name}`);
    // An ID is text, whatever its column is.
    if (!/^-?\d+(\.\d+)?$/.test(String(value))) return value;
    if (type === "Int" || type === "Float") return Number(value);
    return type === "BigInt" ? BigInt(value as string) : value;
  };
  // Prisma would refuse it before Postgres could.
  const sentValueOf = (property: string, sent: unknown): unknown => {
    const pattern = numberPatterns[model.fields[property]!.typeName];
    if (typeof sent === "string" && pattern?.test(sent) === false) throw badValue(sent);
    return valueOf(property, sent);
  };
  const keys = parents?.keys.map((key) =>
    Object.fromEntries(parents.properties.map((it, at) => [it, valueOf(it, key[at])])),
  );

  async function translate(condition: Condition | undefined): Promise<Row> {
    if (!condition) return {};
    if ("conditions" in condition)
      return {
        [condition.operator.toUpperCase()]: await Promise.all(condition.conditions.map(translate)),
      };
    const { property, operator } = condition;
    if (!model.fields[property]) throw noColumn(property, `The model ${name}`);
    if ("values" in condition)
      return {
        [property]: { [operator]: condition.values.map((it) => sentValueOf(property, it)) },
      };
    if ("pattern" in condition) {
      // Prisma hands the text to LIKE as it is.
      const text = condition.value.replace(/[\\%_]/g, "\\$&");
      const test = {
        [property]:
          operator === "icontains" ? { contains: text, mode: "insensitive" } : { [operator]: text },
      };
      return condition.negated ? { NOT: test } : test;
    }
    // Prisma ignores an empty `OR` inside another group, so these compare the column with itself.
    const always = { equals: model.fields[property] };
    const never = { [property]: { not: always } };
    if (!("value" in condition)) {
      if (await isOptional(model, property))
        return { [property]: operator === "isNull" ? null : { not: null } };
      return operator === "isNull" ? never : { [property]: always };
    }
    const value = sentValueOf(property, condition.value);
    if (operator === "eq" || operator === "ne")
      return { [property]: { [operator === "eq" ? "equals" : "not"]: value } };
    if (typeof value !== "boolean") return { [property]: { [operator]: value } };
    // Prisma has no ranges of booleans.
    const matching = [false, true].filter((it) =>
      it === value ? operator.endsWith("e") : it === operator.startsWith("g"),
    );
    return matching.length > 0 ? { OR: matching.map((it) => ({ [property]: it })) } : never;
  }

  return blamingInput(page, {
    async rows() {
      const args = narrow({ include }, request.selection(), model);
      const paged = await translate(page.where);
      const orderBy = page.orderBy.map(({ property, direction }) => ({ [property]: direction }));
      const pages = (keys ?? [{}]).map((key) =>
        model.findMany({ ...args, where: { AND: [where, key, paged] }, orderBy, take: page.limit }),
      );
      return (await Promise.all(pages)).flat() as RowOf<Client[Name]>[];
    },
    async count() {
      const all = [where, await translate(page.filter)];
      if (!parents) return model.count({ where: { AND: all } });
      const groups = await model.groupBy({
        by: parents.properties,
        where: { AND: all, OR: keys },
        _count: true,
      });
      return groups.map(({ _count, ...key }) => ({ ...key, count: _count }));
    },
  });
}

const optionalByModel = new WeakMap<Model, Map<string, Promise<boolean>>>();

/** Prisma refuses to compare a required field with null, and tells in no other way which those are. */
function isOptional(model: Model, property: string): Promise<boolean> {
  const known = optionalByModel.get(model) ?? optionalByModel.set(model, new Map()).get(model)!;
  const ask = (): Promise<boolean> =>
    model.findMany({ where: { [property]: null, OR: [] }, take: 0 }).then(
      () => true,
      (error: Error) => {
        if (error.name === "PrismaClientValidationError") return false;
        known.delete(property);
        throw error;
      },
    );
  return known.get(property) ?? known.set(property, ask()).get(property)!;
}

/** The model of a relation is not known, so only what its own `select` lists can be dropped. */
function narrow(args: Row, selection: AnySelection | undefined, model?: Model): Row {
  const needed = neededOf(selection);
  if (!needed) return args;
  const narrowed = (relations: unknown): Row =>
    narrowRelations(relations as Row, selection!, (inner, ofRelation) =>
      inner === true ? inner : narrow(inner as Row, ofRelation),
    );
  if (args.select) {
    const select = narrowed(args.select);
    return Object.keys(select).length > 0 ? { ...args, select } : args;
  }
  const include = narrowed(args.include);
  if (!model) return { ...args, include };
  // Unlike `select`, this keeps what the client omits everywhere, and an extension's computed fields.
  const all = Object.keys(model.fields);
  const omitted = all.filter((it) => !needed.includes(it));
  const omit = omitted
    .slice(omitted.length === all.length ? 1 : 0)
    .map((it) => [it, true] as const);
  return { ...args, include, omit: Object.fromEntries(omit) };
}

function modelOf(prisma: unknown, name: string): Model {
  const model = (prisma as Record<string, Model | undefined> | undefined)?.[name];
  if (model?.fields) return model;
  throw new TypeError(
    `The Prisma client has no model "${name}". Pass the client and the model's name, as in (prisma, "issue", …).`,
  );
}
