// Every way to write a guard, and the callers that it must refuse.
import { Authenticated, Policy, RequiresScopes, RowGuard } from "subgraft";
import { Authorized, Directive } from "type-graphql";

const written = (text) => ({
  decorator: Directive(text),
  options: { directives: [text] },
  describe: (type) => type.directive(text),
});

/** `grant` is the role, scope or policy that the guard asks for, unless signing in is enough. */
export const guardKinds = {
  authorized: () => ({ decorator: Authorized(), options: { authorized: true } }),
  role: (grant) => ({ grant, decorator: Authorized(grant), options: { authorized: [grant] } }),
  authenticated: () => ({
    decorator: Authenticated(),
    options: { authenticated: true },
    describe: (type) => type.authenticated(),
  }),
  scope: (grant) => ({
    grant,
    decorator: RequiresScopes([[grant]]),
    options: { requiresScopes: [[grant]] },
    describe: (type) => type.requiresScopes([[grant]]),
  }),
  policy: (grant) => ({
    grant,
    decorator: Policy([[grant]]),
    options: { policy: [[grant]] },
    describe: (type) => type.policy([[grant]]),
  }),
  authenticatedText: () => written("@authenticated"),
  scopeText: (grant) => ({ grant, ...written(`@requiresScopes(scopes: [["${grant}"]])`) }),
};

const rowGuard = (decide, hide) => (grant) => {
  const guard = (rows, { grants }) => decide(rows.map(() => grants?.includes(grant) === true));
  return {
    grant,
    isRowGuard: true,
    decorator: RowGuard(guard, { hide }),
    options: {},
    describe: (type) => type.rowGuard(guard, { hide }),
  };
};

/** These go only on the class or descriptor of a type that has rows. */
export const rowGuardKinds = {
  row: rowGuard((verdicts) => verdicts, false),
  hiddenRow: rowGuard((verdicts) => verdicts, true),
  asyncRow: rowGuard(async (verdicts) => verdicts, false),
};

export const secret = "s3cret";
export const allGrants = ["first", "second"];

/** A caller is its list of grants, or null if it is anonymous. */
export function callersRefusedBy({ grant = undefined }) {
  return grant ? [null, allGrants.filter((other) => other !== grant)] : [null];
}

export const enforcement = {
  access: ({ grants }) => grants && { scopes: grants, policies: grants },
  authChecker: ({ context: { grants } }, roles) =>
    grants !== null && roles.every((role) => grants.includes(role)),
};

/** Set PROPERTY_RUNS for a longer run, and PROPERTY_SEED for other cases. */
export function seeds(usualRuns: number) {
  const first = Number(process.env.PROPERTY_SEED ?? 0);
  const length = Number(process.env.PROPERTY_RUNS ?? usualRuns);
  return Array.from({ length }, (_, index) => first + index);
}
