import type { Declaration } from "../../model/declarations";
import type { UserResolver } from "../../model/handlers";
import type { Rule } from "./rule";

export const injectedTokens: Rule = ({ elements, config, entities }, problems) => {
  const check = (subject: Declaration, handler: UserResolver | undefined): void => {
    if (!handler || handler.kind === "function") return;
    for (const parameter of handler.parameters) {
      if (parameter.kind !== "injected" || typeof parameter.token === "function") continue;
      if (parameter.token !== undefined && config.container) continue;
      const error =
        parameter.token === undefined
          ? "whose token is undefined, which often comes from an import cycle. Move the token to a file of its own."
          : "whose token is not a class, so only a container can supply it. Pass `container` to buildSubgraph.";
      problems.report(
        "INJECTED_TOKEN_INVALID",
        subject,
        `${handler.class.name}.${handler.method} has an @Injected parameter ${error}`,
      );
    }
  };
  for (const { element, member } of elements) if (element === member) check(member, member.handler);
  for (const { type, bindings } of entities.values())
    for (const { resolver } of bindings) check(type, resolver.handler);
};
