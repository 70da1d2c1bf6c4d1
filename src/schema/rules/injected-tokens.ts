import type { Declaration } from "../../model/declarations";
import type { UserResolver } from "../../model/user-resolvers";
import type { Rule } from "./rule";

export const injectedTokens: Rule = ({ fields, config, entities }, problems) => {
  const check = (subject: Declaration, userResolver: UserResolver | undefined): void => {
    if (!userResolver || userResolver.kind === "function") return;
    for (const parameter of userResolver.parameters) {
      if (parameter.kind !== "injected" || typeof parameter.token === "function") continue;
      if (parameter.token !== undefined && config.container) continue;
      const error =
        parameter.token === undefined
          ? "whose token is undefined, which often comes from an import cycle. Move the token to a file of its own."
          : "whose token is not a class, so only a container can supply it. Pass `container` to buildSubgraph.";
      const message = `${userResolver.class.name}.${userResolver.method} has an @Injected parameter ${error}`;
      problems.report("INJECTED_TOKEN_INVALID", subject, message);
    }
  };
  for (const field of fields) check(field, field.userResolver);
  for (const { type, bindings } of entities.values())
    for (const { resolver } of bindings) check(type, resolver.userResolver);
};
