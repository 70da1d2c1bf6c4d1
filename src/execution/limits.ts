/** When compiling starts, and how much of its output is kept. Sizes are estimates, in bytes. */
export interface CompilerLimits {
  /** How many times a document runs before its plan is kept. */
  readonly runsBeforePlan: number;
  /** How many objects a selection of a plan serves before code is generated for it. */
  readonly objectsBeforeCode: number;
  readonly maxPlans: number;
  /** An operation with a larger plan is planned again for each request. */
  readonly maxPlanSize: number;
  readonly maxTotalSize: number;
}

export const defaultCompilerLimits: CompilerLimits = {
  runsBeforePlan: 2,
  objectsBeforeCode: 100,
  maxPlans: 1000,
  maxPlanSize: 4 * 1024 * 1024,
  maxTotalSize: 32 * 1024 * 1024,
};
