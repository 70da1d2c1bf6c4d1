// Codes are permanent: add to the lists, and never rename or reuse one. docs/reference/problems.md explains each.

export const errorCodes = [
  "ACCESS_OPTION_MISSING",
  "ACCESS_REQUIREMENTS_EMPTY",
  "AUTH_CHECKER_MISSING",
  "BATCH_RESOLVER_INVALID",
  "CACHE_CONTROL_INVALID",
  "COMPOSE_DIRECTIVE_INVALID",
  "CONNECTION_INVALID",
  "CONTEXT_NAME_INVALID",
  "DECORATOR_OUTSIDE_SCHEMA",
  "DEFAULT_VALUE_INVALID",
  "DIRECTIVE_INVALID",
  "DIRECTIVE_MISPLACED",
  "DIRECTIVE_REPEATED",
  "DIRECTIVE_TOO_NEW",
  "DIRECTIVE_UNKNOWN",
  "EXTERNAL_CONFLICT",
  "EXTERNAL_UNUSED",
  "FIELD_SET_ARGUMENTS",
  "FIELD_SET_FRAGMENT",
  "FIELD_SET_SELECTION_MISSING",
  "FIELD_SET_SELECTION_NEEDLESS",
  "FIELD_SET_SYNTAX",
  "FOREIGN_KEY_INVALID",
  "FROM_CONTEXT_INVALID",
  "GUARD_CONFLICT",
  "INJECTED_TOKEN_INVALID",
  "INTERFACE_KEY_NOT_RESOLVABLE",
  "INTERFACE_OBJECT_WITHOUT_KEY",
  "KEY_COVERED_TWICE",
  "KEY_FIELD_TYPE",
  "KEY_FIELD_UNKNOWN",
  "KEY_UNCOVERED",
  "LIST_SIZE_INVALID",
  "NAME_INVALID",
  "NAME_TAKEN",
  "NESTJS_CHECK_IGNORED",
  "OPTION_INVALID",
  "OVERRIDE_FROM_SELF",
  "OVERRIDE_LABEL_INVALID",
  "PROVIDES_FIELD_NOT_EXTERNAL",
  "PROVIDES_FIELD_UNKNOWN",
  "PROVIDES_ON_LEAF",
  "REFERENCE_KEY_UNKNOWN",
  "REFERENCE_PATH_UNAVAILABLE",
  "REFERENCE_RESOLVER_INVALID",
  "REQUIRES_FIELD_NOT_EXTERNAL",
  "REQUIRES_FIELD_UNKNOWN",
  "SCHEMA_INVALID",
  "SUBSCRIPTION_SOURCE_MISSING",
  "TYPE_OPTION_IGNORED",
  "TYPE_UNKNOWN",
] as const;

export const warningCodes = [
  "BATCH_OPTION_IGNORED",
  "BATCH_PARAMETER_NOT_LIST",
  "CACHE_TAG_INVALID",
  "DECORATOR_IGNORED",
  "DEPRECATED_IMPLEMENTATION",
  "ENTITY_UNGUARDED",
  "FIELD_DECLARED_TWICE",
  "GUARD_NOT_APPLIED",
  "ID_DECLARED_AS_NUMBER",
  "INPUT_NAME_IGNORED",
  "KEY_FIELD_GUARDED",
  "NESTED_INPUT_NOT_VALIDATED",
  "PARAMETER_UNDECORATED",
  "REFERENCE_RESOLVER_MISSING",
  "RESOLVER_NOT_LISTED",
] as const;

/** What `acceptWarnings` takes: the warnings, a hint that composition gives, and one error. */
export const acceptableCodes = [
  ...warningCodes,
  "INCONSISTENT_GUARD",
  "NESTJS_CHECK_IGNORED",
] as const;

/** The permanent code of a kind of mistake that fails every build. */
export type BuildErrorCode = (typeof errorCodes)[number];

/** The permanent code of a kind of warning. */
export type BuildWarningCode = (typeof warningCodes)[number];

/** The permanent code of a kind of build problem. Under `strict`, warnings are problems too. */
export type BuildProblemCode = BuildErrorCode | BuildWarningCode;

/** For each code, the coordinates at which the warning is about something intended. */
export type AcceptedWarnings = Readonly<
  Partial<Record<(typeof acceptableCodes)[number], readonly string[]>>
>;

export function isWarningCode(code: string): code is BuildWarningCode {
  return (warningCodes as readonly string[]).includes(code);
}
