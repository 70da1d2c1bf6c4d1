import { accessOption } from "./access-option";
import { argsClasses } from "./args-classes";
import { authChecker } from "./auth-checker";
import { batchResolvers } from "./batch-resolvers";
import { cacheHints } from "./cache-hints";
import { cacheTags } from "./cache-tags";
import { composedDirectives } from "./composed-directives";
import { connections } from "./connections";
import { contextNames } from "./context-names";
import { customDirectives } from "./custom-directives";
import { decoratorOptions } from "./decorator-options";
import { defaultValues } from "./default-values";
import { deprecatedImplementations } from "./deprecated-implementations";
import { directivePlaces } from "./directive-places";
import { directiveRepeats } from "./directive-repeats";
import { directiveVersions } from "./directive-versions";
import { extensionDescriptions } from "./extension-descriptions";
import { externalConflicts } from "./external-conflicts";
import { externalsAreUsed } from "./externals-are-used";
import { fieldSetArguments } from "./field-set-arguments";
import { fieldSetFields } from "./field-set-fields";
import { fieldSetFragments } from "./field-set-fragments";
import { fieldSetSelections } from "./field-set-selections";
import { fieldSetSyntax } from "./field-set-syntax";
import { fieldsAreExternal } from "./fields-are-external";
import { foreignKeys } from "./foreign-keys";
import { fromContext } from "./from-context";
import { graphqlValidity } from "./graphql-validity";
import { guardDirectives } from "./guard-directives";
import { guardedKeyFields } from "./guards/guarded-key-fields";
import { inputGuards } from "./guards/input-guards";
import { unguardedEntities } from "./guards/unguarded-entities";
import { injectedTokens } from "./injected-tokens";
import { inputNames } from "./input-names";
import { interfaceKeys } from "./interface-keys";
import { interfaceObjects } from "./interface-objects";
import { keyCoverage } from "./key-coverage";
import { keyFieldTypes } from "./key-field-types";
import { listSizes } from "./list-sizes";
import { missingReferenceResolvers } from "./missing-reference-resolvers";
import { nestedValidation } from "./nested-validation";
import { nestLeftovers } from "./nestjs/leftovers";
import { numericIds } from "./numeric-ids";
import { overrides } from "./overrides";
import { providesOnObjects } from "./provides-on-objects";
import { referenceGuards } from "./reference-guards";
import { referenceKeys } from "./reference-keys";
import { referencePaths } from "./reference-paths";
import { referenceResolvers } from "./reference-resolvers";
import type { Rule, SchemaRule } from "./rule";
import { strayDecorators } from "./stray-decorators";
import { subscriptionSources } from "./subscription-sources";
import { undecoratedParameters } from "./undecorated-parameters";
import { unlistedResolvers } from "./unlisted-resolvers";

/** In the order in which their problems are listed. */
export const draftRules: readonly Rule[] = [
  strayDecorators,
  nestLeftovers,
  decoratorOptions,
  argsClasses,
  undecoratedParameters,
  directivePlaces,
  directiveRepeats,
  directiveVersions,
  extensionDescriptions,
  fieldSetSyntax,
  fieldSetFields,
  fieldSetSelections,
  fieldSetFragments,
  keyFieldTypes,
  providesOnObjects,
  fieldsAreExternal,
  externalsAreUsed,
  externalConflicts,
  overrides,
  interfaceKeys,
  interfaceObjects,
  referenceResolvers,
  referenceKeys,
  referencePaths,
  keyCoverage,
  missingReferenceResolvers,
  batchResolvers,
  foreignKeys,
  connections,
  injectedTokens,
  contextNames,
  fromContext,
  listSizes,
  cacheHints,
  cacheTags,
  composedDirectives,
  accessOption,
  authChecker,
  guardDirectives,
  referenceGuards,
  unlistedResolvers,
  inputGuards,
  unguardedEntities,
  guardedKeyFields,
  subscriptionSources,
  defaultValues,
  numericIds,
  nestedValidation,
  inputNames,
  deprecatedImplementations,
];

export const schemaRules: readonly SchemaRule[] = [
  graphqlValidity,
  fieldSetArguments,
  customDirectives,
];
