import type { Rule } from "./rule";

export const subscriptionSources: Rule = ({ types, config }, problems) => {
  for (const field of types.get("Subscription")?.members.values() ?? []) {
    const { userResolver, subscribe, topics } = field.subscription ?? {};
    if (userResolver || subscribe || (topics && config.pubSub)) continue;
    const error = topics
      ? "listens to topics, so buildSubgraph needs the option `pubSub`."
      : "has no source of events. Give it `topics` or `subscribe`.";
    problems.report("SUBSCRIPTION_SOURCE_MISSING", field, `${field.coordinate} ${error}`);
  }
};
