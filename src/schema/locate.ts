import { locationOf, type CallSite } from "../common/call-site";
import type { Subgraph } from "../model/subgraph";
import type { Draft } from "./draft";
import { siteOf } from "./problems";

export function prepareLocate({ elements }: Draft): Subgraph["locate"] {
  const sites = new Map<string, CallSite>();
  for (const { element } of elements) {
    const site = siteOf(element);
    if (site) sites.set(element.coordinate, site);
  }
  return (coordinate) => {
    const field = coordinate.replace(/\(.*/, "");
    return locationOf(
      sites.get(coordinate) ?? sites.get(field) ?? sites.get(field.replace(/\..*/, "")),
    );
  };
}
