import {
  locatedError,
  responsePathAsArray,
  type GraphQLError,
  type GraphQLResolveInfo,
} from "graphql";
import type { Operation } from "./operation";
import type { Field, Shape } from "./plan";
import type { Variables } from "./variables";

export type Path = GraphQLResolveInfo["path"];

/** The state of one request. */
export class Run {
  errors: GraphQLError[] | undefined = undefined;
  private nulled: Set<Path | undefined> | undefined = undefined;

  constructor(
    readonly operation: Operation,
    readonly rootValue: unknown,
    readonly context: unknown,
    readonly variables: Variables,
  ) {}

  info(field: Field, path: Path): GraphQLResolveInfo {
    const { schema, fragments, definition } = this.operation;
    return {
      fieldName: field.name,
      fieldNodes: field.nodes,
      returnType: field.definition.type,
      parentType: field.parentType,
      path,
      schema,
      fragments,
      rootValue: this.rootValue,
      operation: definition,
      variableValues: this.variables,
    } as GraphQLResolveInfo;
  }

  /** Makes a place null, or throws the located error on to the parent if the place cannot be. */
  fail(field: Field, shape: Shape, thrown: unknown, path: Path): null {
    const error = locatedError(thrown, field.nodes, responsePathAsArray(path));
    if (shape.required) throw error;
    this.report(error, path);
    return null;
  }

  /** Keeps an error, unless it comes late from below a place that is null already. */
  report(error: GraphQLError, path: Path | undefined): void {
    const nulled = (this.nulled ??= new Set());
    if (nulled.has(undefined)) return;
    for (let place = path; place; place = place.prev) if (nulled.has(place)) return;
    nulled.add(path);
    (this.errors ??= []).push(error);
  }
}

export function pathTo(field: Field, parent: Path | undefined): Path {
  return { prev: parent, key: field.key, typename: field.parentType.name };
}
