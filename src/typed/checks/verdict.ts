// How a check reports. A check is a type that gives a union of faults, each a short sentence, or
// `never` if there is none. A signature turns that into a verdict, which the compiler prints.

/** The faults as an object type, whose keys the compiler prints. `unknown` if there are none. */
export type Report<Faults, Given, Needed> = [Faults] extends [never]
  ? unknown
  : { problem: Faults; given: Given; needed: Needed };

/**
 * `Pass` if the report is empty, and else the report.
 *
 * A check of a type parameter is never decided, and a plain conditional type would then refuse
 * correct code. The compiler takes an undecided index for its branch that is not `any`, so that
 * passes. A decided `any` selects the index signature.
 */
export type Verdict<Found, Pass = void> = {
  pass: Pass;
  [failed: number]: Found;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- An index, never a value's type.
}[unknown extends Found ? "pass" : any];

/** A member's type. A private or protected member cannot be seen, and so passes every check. */
export type MemberOf<Target, Name> = Name extends keyof Target ? Target[Name] : unknown;

export type ResultOf<Method> = Method extends (...parameters: never) => infer Result
  ? Result
  : unknown;

export type ParameterOf<Method, Index> = Method extends (...parameters: infer All) => unknown
  ? MemberOf<All, Index>
  : unknown;
