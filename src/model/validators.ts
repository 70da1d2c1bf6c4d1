// What `@Validate` records. The interfaces are the part of Standard Schema, version 1, that is used.
import { kindOf } from "../common/instances";
import type { MaybePromise } from "../common/promises";

/** A schema of zod, valibot, arktype or any other library that implements Standard Schema. */
export interface StandardSchema<Input = unknown, Output = Input> {
  readonly "~standard": {
    readonly version: 1;
    readonly validate: (value: unknown) => MaybePromise<StandardResult<Output>>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

export type StandardResult<Output = unknown> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly StandardIssue[] };

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

export interface Validator {
  readonly schema: StandardSchema;
  /** Set on a mapped type: the properties that it kept, each with its part of `schema` if it has one. */
  readonly fields?: ReadonlyMap<string, StandardSchema | undefined>;
}

export function isStandardSchema(value: unknown): value is StandardSchema {
  return typeof (value as Partial<StandardSchema> | null)?.["~standard"]?.validate === "function";
}

export function declareValidator(
  schema: unknown,
  owner: string,
): { name: "validate"; args: Record<string, never>; validator: Validator } {
  if (isStandardSchema(schema)) return { name: "validate", args: {}, validator: { schema } };
  throw new TypeError(
    `${owner} takes a Standard Schema, such as one of zod, valibot or arktype, but got ${kindOf(schema)}. class-validator's own Validate is imported from "class-validator".`,
  );
}

export function validatorsOf(element: { readonly annotations: readonly object[] }): Validator[] {
  return element.annotations.flatMap((it: { validator?: Validator }) => it.validator ?? []);
}

/** A field that is declared again keeps the rules that it had, unless it has its own now. */
export function inheritValidators(
  member: { readonly annotations: object[] },
  replaced: { readonly annotations: readonly object[] } | undefined,
): void {
  if (replaced && validatorsOf(member).length === 0)
    member.annotations.push(...replaced.annotations.filter((it) => "validator" in it));
}

/** The validator of a whole input, for a mapped type that keeps some of its `properties`. */
export function narrowValidator(
  { schema, fields }: Validator,
  properties: readonly string[],
  keeps: (property: string) => boolean,
  subject: string,
): Validator {
  const all = [...(fields ?? properties.map((it) => [it, fieldSchemaOf(schema, it)] as const))];
  if (fields || all.some(([, part]) => part))
    return { schema, fields: new Map(all.filter(([property]) => keeps(property))) };
  throw new TypeError(
    `${subject} cannot take the fields of its @Validate schema apart, as that is no plain object schema. Move the rules to a @Validate on each field.`,
  );
}

/** The standard has no way to ask for it, so these are zod's, valibot's and arktype's. */
function fieldSchemaOf(schema: object, property: string): StandardSchema | undefined {
  type Parts = Record<string, unknown>;
  const { shape, entries } = schema as { shape?: Parts; entries?: Parts };
  try {
    const part = (shape ??
      entries ?? { [property]: (schema as Map<string, unknown>).get(property) })[property];
    return isStandardSchema(part) ? part : undefined;
  } catch {
    return undefined;
  }
}
