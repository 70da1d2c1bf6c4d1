// Runs each `@Validate` within an argument, from the inside out, so that an outer schema sees what the
// inner ones gave.
import { isObject, type Row } from "../common/instances";
import { memberByProperty, type Member, type TypeDeclaration } from "../model/declarations";
import {
  validatorsOf,
  type StandardIssue,
  type StandardResult,
  type StandardSchema,
  type Validator,
} from "../model/validators";
import { maxIssues, schemaPathOf, type InputIssue, type InputPath } from "./input-errors";
import { prepareSearch } from "./inputs";
import { isOmittable, noteFilledIn, Offer } from "./schema-output";

type Type = TypeDeclaration | undefined;

export const reachesSchema = prepareSearch(
  (member) =>
    validatorsOf(member).length > 0 || (!!member.target && validatorsOf(member.target).length > 0),
);

/** One argument's validation. Each method gives the output, or on failure the value as it was. */
export class SchemaRun {
  readonly issues: InputIssue[] = [];

  /** `value` is the run's own, and is changed in place. */
  async member(member: Member, value: unknown, path: InputPath): Promise<unknown> {
    value = await this.within(member.target, value, path);
    for (const { schema } of validatorsOf(member))
      value = await this.field(schema, member, value, path);
    return value;
  }

  private async within(type: Type, value: unknown, path: InputPath): Promise<unknown> {
    if (type?.kind !== "input" || !isObject(value) || this.issues.length >= maxIssues) return value;
    if (Array.isArray(value)) {
      for (const [at, item] of value.entries())
        value[at] = await this.within(type, item, [...path, at]);
      return value;
    }
    for (const member of checkedMembersOf(type))
      await this.change(type, value, member, (it) =>
        this.member(member, it, [...path, member.name]),
      );
    let output: unknown = value;
    for (const validator of validatorsOf(type))
      output = await (validator.fields
        ? this.mapped(validator, type, output as Row, path)
        : this.apply(validator.schema, type, output, path));
    return output;
  }

  private async change(
    type: TypeDeclaration,
    input: Row,
    { property }: Member,
    check: (value: unknown) => Promise<unknown>,
  ): Promise<void> {
    const sent = Object.hasOwn(input, property) ? input[property] : undefined;
    const output = await check(sent);
    if (output === undefined) delete input[property];
    else if (sent !== undefined || noteFilledIn(type, input, property)) input[property] = output;
  }

  /** GraphQL has said whether a value may be absent. A schema is only asked if it has a default. */
  private async field(
    schema: StandardSchema,
    member: Member,
    value: unknown,
    path: InputPath,
  ): Promise<unknown> {
    if (value === null || (value === undefined && isOmittable(member))) return value;
    if (value !== undefined) return this.apply(schema, member.target, value, path);
    // `z.coerce.string()` has none, but would give "undefined".
    const { _zod } = schema as { _zod?: { optin?: string } };
    if (_zod && !_zod.optin) return undefined;
    return new SchemaRun().apply(schema, undefined, value, path).catch(() => undefined);
  }

  private async apply(
    schema: StandardSchema,
    type: Type,
    value: unknown,
    path: InputPath,
  ): Promise<unknown> {
    const { offer, result } = await validate(schema, type, value);
    if (!result.issues) return offer.accept(result.value);
    this.report(result.issues, type, path);
    return value;
  }

  /**
   * The schema was written for more fields than the input has. As a whole it checks the rules across
   * fields, if its library gets as far as those. The output comes from its parts.
   */
  private async mapped(
    { schema, fields }: Validator,
    type: TypeDeclaration,
    input: Row,
    path: InputPath,
  ): Promise<unknown> {
    const own = Object.fromEntries(Object.entries(input).filter(([key]) => fields!.has(key)));
    const { result } = await validate(schema, type, own);
    const issues = [...(result.issues ?? [])].filter((issue) => {
      const [key] = keysOf(issue);
      if (typeof key !== "string" || Object.hasOwn(own, key)) return true;
      return fields!.has(key) && !memberByProperty(type, key)?.isPartial;
    });
    if (issues.length > 0) this.report(issues, type, path);
    for (const [property, part] of issues.length > 0 ? [] : fields!) {
      const member = memberByProperty(type, property);
      if (member && part)
        await this.change(type, input, member, (it) =>
          this.field(part, member, it, [...path, member.name]),
        );
    }
    return input;
  }

  private report(issues: readonly StandardIssue[], type: Type, path: InputPath): void {
    const all = issues.length > 0 ? [...issues] : [{ message: "Is not valid." }];
    for (const issue of all.slice(0, maxIssues))
      this.issues.push({
        path: [...path, ...schemaPathOf(type, keysOf(issue))],
        message: messageOf(issue),
      });
  }
}

/** Libraries refuse null for an optional property, so a null that is refused is tried as left out. */
async function validate(schema: StandardSchema, type: Type, value: unknown) {
  const attempt = async (withheld?: ReadonlySet<string>) => {
    const offer = new Offer(type, value, withheld);
    return { offer, result: await callSchema(schema, offer.value) };
  };
  const first = await attempt();
  const refused = [...(first.result.issues ?? [])]
    .filter((issue) => !isOfRule(issue))
    .map((issue) => keysOf(issue).map(String).join("."))
    .filter((path) => first.offer.nulls.has(path));
  return refused.length > 0 ? attempt(new Set(refused)) : first;
}

/** The user's own check saw the null and refused it: zod's `refine`, arktype's `narrow`, valibot's `check`. */
function isOfRule(issue: StandardIssue): boolean {
  const { code, kind } = issue as { code?: unknown; kind?: unknown };
  return code === "custom" || code === "predicate" || kind === "validation";
}

/** zod's standard method tries without waiting first. That runs a check twice, and leaves its rejection unhandled. */
async function callSchema(schema: StandardSchema, value: unknown): Promise<StandardResult> {
  const zod = schema as {
    safeParseAsync?(value: unknown): Promise<{ data?: unknown; error?: StandardResult }>;
  };
  if (!zod.safeParseAsync) return schema["~standard"].validate(value);
  const { data, error } = await zod.safeParseAsync(value);
  return error ?? { value: data };
}

function keysOf({ path = [] }: StandardIssue): PropertyKey[] {
  return [...path].map((step) => (typeof step === "object" ? step.key : step));
}

/** valibot quotes the text that it received, and so does arktype before version 3. It may be a password. */
function messageOf(issue: StandardIssue): string {
  const { received, actual } = issue as { received?: unknown; actual?: unknown };
  const quoted = received ?? actual;
  return typeof quoted === "string" && quoted.includes('"')
    ? issue.message.replaceAll(quoted, "…")
    : issue.message;
}

const checkedMembers = new WeakMap<TypeDeclaration, readonly Member[]>();

function checkedMembersOf(type: TypeDeclaration): readonly Member[] {
  if (!checkedMembers.has(type))
    checkedMembers.set(
      type,
      [...type.members.values()].filter((it) => reachesSchema([it])),
    );
  return checkedMembers.get(type)!;
}
