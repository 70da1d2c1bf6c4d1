import { sameKeyOf } from "../keys";
import type { Rule } from "./rule";

/** Implementations inherit an interface's keys, so all that can go wrong is that one opts out. */
export const interfaceKeys: Rule = ({ entities, possibleTypes, version }, problems) => {
  for (const { type, keys } of entities.values()) {
    if (type.kind !== "interface" || version === "1") continue;
    for (const key of keys.filter((it) => it.resolvable)) {
      for (const implementation of possibleTypes(type)) {
        const own = sameKeyOf(entities.get(implementation), key);
        if (!own || own.resolvable) continue;
        const message = `${implementation.name} has resolvable: false on ${key.label}, but the interface ${type.name} resolves by that key. Remove the option, or set it on the interface too.`;
        problems.report("INTERFACE_KEY_NOT_RESOLVABLE", implementation, message, own.use);
      }
    }
  }
};
