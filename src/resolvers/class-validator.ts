/** The part of class-validator's `MetadataStorage` that is used. Its types may not be installed. */
export interface RuleStorage {
  getTargetValidationMetadatas(
    target: object,
    schema: string,
    always: boolean,
    strictGroups: boolean,
  ): { type: string; propertyName: string }[];
  addValidationMetadata(rule: object): void;
}

/** Where its `getMetadataStorage` keeps the rules. Without it there is none, and no need to load the library. */
export function loadedRules(): RuleStorage | undefined {
  return (globalThis as { classValidatorMetadataStorage?: RuleStorage })
    .classValidatorMetadataStorage;
}
