import { useOf } from "../../model/declarations";
import { applicationsOf, type Rule } from "./rule";

export const interfaceObjects: Rule = (draft, problems) => {
  for (const { element, use } of applicationsOf(draft, "interfaceObject")) {
    if (useOf(element, "key")) continue;
    const message = `${element.name} is an @InterfaceObject, so it needs a @Key: one that the interface has in the subgraph that owns it.`;
    problems.report("INTERFACE_OBJECT_WITHOUT_KEY", element, message, use);
  }
};
