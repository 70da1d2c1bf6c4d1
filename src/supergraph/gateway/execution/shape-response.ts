import {
  type DocumentNode,
  type ExecutionResult,
  GraphQLEnumType,
  GraphQLError,
  type GraphQLFormattedError,
  type GraphQLLeafType,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLOutputType,
} from "graphql";
import { defineValue, isObject, type Row } from "../../../common/instances";
import type { Budget } from "../../../server/internal";
import { subgraphFailure } from "../errors";
import {
  type FetchedField,
  fieldsBelow,
  type FieldShape,
  findFetched,
  type ObjectShape,
} from "../planning/response-shape";
import { Failure, type PathStep } from "./failure";
import { Data } from "./merge";

interface PlacedError {
  readonly error: Pick<GraphQLFormattedError, "message" | "extensions">;
  readonly path: readonly PathStep[] | undefined;
  readonly isCollateral?: boolean;
}

/** A null whose error has been recorded. It bubbles up to the nearest nullable parent. */
const failed = Symbol("failed");

/** Makes the client's response from the fetched data, with GraphQL's rules for nulls. */
export class ResponseShaper {
  private readonly path: PathStep[] = [];
  private readonly errors: PlacedError[] = [];
  /** The size of the response, which can repeat a fetched value many times. */
  private values = 0;
  private characters = 0;
  /** False once the response has a value whose size was not counted. */
  private isCounted = true;

  constructor(
    private readonly budget: Budget,
    private readonly introspect: (document: DocumentNode) => ExecutionResult,
  ) {}

  /** Writes the fields of `shape` to `result`. False if the object must be null instead. */
  fill(result: Row, shape: ObjectShape, data: Data): boolean {
    const firstError = this.errors.length;
    let isValid = true;
    for (const field of shape.fields) {
      this.path.push(field.responseKey);
      let value = this.fieldValue(field, shape.typeName, data);
      this.path.pop();
      this.values++;
      this.characters += field.responseKey.length;
      if (value === failed) {
        isValid &&= !(field.type instanceof GraphQLNonNull);
        value = null;
      }
      if (field.responseKey === "__proto__") defineValue(result, "__proto__", value);
      else result[field.responseKey] = value;
    }
    if (!isValid) this.dropCollateralErrors(firstError);
    return isValid;
  }

  finish(data: Row | null, unplaced: readonly GraphQLFormattedError[]): ExecutionResult {
    const { budget } = this;
    // With these totals the server need not measure a small response again.
    budget.values = Math.max(budget.values, this.values);
    budget.bytes = Math.max(budget.bytes, this.characters);
    budget.countsText = this.isCounted;
    for (const error of unplaced) this.addError({ error, path: undefined });
    if (this.errors.length === 0) return { data };
    const errors = this.errors.map(
      ({ error: { message, extensions }, path }) => new GraphQLError(message, { path, extensions }),
    );
    return { data, errors };
  }

  private fieldValue(field: FieldShape, parent: string, data: Data): unknown {
    // Fetched values were counted as they were merged.
    if (field.kind === "fetched")
      return this.complete(data[field.fetchKey], field.type, field, parent);
    this.budget.spend(1);
    if (field.kind === "typename") return this.count(parent);
    if (field.kind === "refused") return this.fail(field.refusal);
    const result = this.introspect(field.document);
    this.budget.check();
    return result.errors
      ? this.fail(result.errors[0]!)
      : this.count(result.data![field.responseKey]);
  }

  private complete(
    value: unknown,
    given: GraphQLOutputType,
    field: FetchedField,
    parent: string,
  ): unknown {
    const type = given instanceof GraphQLNonNull ? given.ofType : given;
    if (value === null) {
      return type === given ? null : this.badValue(field, parent, "null for a non-null type");
    }
    if (value === undefined) {
      this.budget.spend(1);
      const message = `The gateway found no way to fetch ${parent}.${field.name} here.`;
      return this.fail({ message, extensions: { code: "FIELD_NOT_FETCHED" } });
    }
    if (value instanceof Failure) return this.report(value, type === given, field, parent);
    if (type instanceof GraphQLList) {
      if (!Array.isArray(value)) return this.badValue(field, parent, "a value that is not a list");
      return this.completeList(value, type.ofType, field, parent);
    }
    if (!field.shape) return this.serialize(value, type as GraphQLLeafType, field, parent);

    if (!(value instanceof Data))
      return this.badValue(field, parent, "a value that is not an object");
    const typename = (value.__typename as string | undefined) ?? type.name;
    const shape = field.shape.byType.get(typename) ?? field.shape.common;
    if (!shape) {
      return value.__typeFailure
        ? this.report(value.__typeFailure, type === given, field, parent)
        : this.badValue(field, parent, "a value of an inaccessible type");
    }
    if (shape.refusal) return this.fail(shape.refusal);
    const result = {};
    return this.fill(result, shape, value) ? result : failed;
  }

  private completeList(
    items: readonly unknown[],
    type: GraphQLOutputType,
    field: FetchedField,
    parent: string,
  ): unknown {
    const firstError = this.errors.length;
    let isValid = true;
    this.values += items.length;
    const result = items.map((item, index) => {
      this.path.push(index);
      const value = this.complete(item, type, field, parent);
      this.path.pop();
      if (value !== failed) return value;
      isValid &&= !(type instanceof GraphQLNonNull);
      return null;
    });
    if (isValid) return result;
    this.dropCollateralErrors(firstError);
    return failed;
  }

  private serialize(
    value: unknown,
    type: GraphQLLeafType,
    field: FetchedField,
    parent: string,
  ): unknown {
    try {
      return this.count(type.serialize(value));
    } catch {
      // The value is not quoted: it may be an @inaccessible one.
      const kind = type instanceof GraphQLEnumType ? "an accessible" : "a valid";
      return this.badValue(field, parent, `a value that is not ${kind} ${type.name}`);
    }
  }

  private count(value: unknown): unknown {
    if (typeof value === "string") this.characters += value.length;
    else if (isObject(value)) this.isCounted = false;
    return value;
  }

  private report(
    { causes, notFoundIn }: Failure,
    isNullable: boolean,
    field: FetchedField,
    parent: string,
  ): typeof failed {
    if (notFoundIn !== undefined && !isNullable) {
      const what = `did not find this ${parent}, whose field "${field.name}" cannot be null`;
      return this.fail(subgraphFailure(notFoundIn, "ENTITY_NOT_FOUND", what));
    }
    const fatal = causes.at(-1)?.fatal ?? causes.at(-1)?.error;
    let isExplained = false;
    for (const { error, path, isCollateral } of causes) {
      const below = toResponsePath(path, field);
      // It is in a field that the client did not ask for, and is not why this value failed.
      if (below.length < path.length && error !== fatal) continue;
      this.addError({ error, path: [...this.path, ...below], isCollateral });
      isExplained = true;
    }
    if (fatal && !isExplained)
      this.addError({ error: fatal, path: [...this.path], isCollateral: true });
    return failed;
  }

  private badValue({ name }: FetchedField, parent: string, what: string): typeof failed {
    const message = `For ${parent}.${name}, a subgraph returned ${what}.`;
    return this.fail({ message, extensions: { code: "SUBGRAPH_BAD_RESPONSE" } });
  }

  private fail(error: PlacedError["error"]): typeof failed {
    this.addError({ error, path: [...this.path] });
    return failed;
  }

  private addError(error: PlacedError): void {
    if (this.budget.admitError()) this.errors.push(error);
  }

  /** Below a null, an error that is reported at its own path is not repeated at its siblings'. */
  private dropCollateralErrors(from: number): void {
    const errors = this.errors.splice(from);
    // By message, because two subgraphs that share a field each report the same error.
    const reported = new Set(
      errors.filter((one) => !one.isCollateral).map(({ error }) => error.message),
    );
    for (const one of errors) {
      if (!one.isCollateral || !reported.has(one.error.message)) this.errors.push(one);
    }
  }
}

/** A subgraph's path below a field, as far as it follows fields that the client asked for. */
function toResponsePath(path: readonly PathStep[], start: FetchedField): PathStep[] {
  const steps: PathStep[] = [];
  let field: FetchedField | undefined = start;
  for (const step of path) {
    if (typeof step === "string") {
      field = findFetched(fieldsBelow(field), step);
      if (!field) break;
    }
    steps.push(typeof step === "string" ? field.responseKey : step);
  }
  return steps;
}
