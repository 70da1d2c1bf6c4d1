import type {
  CacheControlOptions,
  ExtendsOptions,
  ExternalOptions,
  KeyOptions,
  ListSizeOptions,
  OverrideOptions,
  Requirements,
} from "../model/directive-options";
import type { FieldSet } from "../model/field-sets";
import {
  directiveDecorator,
  type ArgumentDecorator,
  type FieldDecorator,
  type TypeDecorator,
} from "./record";

/** Makes the class an entity that other subgraphs can refer to by these fields. Repeatable. */
export function Key<Type = unknown>(
  fields: FieldSet<Type>,
  options: KeyOptions = {},
): TypeDecorator<Type> {
  return directiveDecorator("key", { fields, ...options });
}

/** Says that another subgraph owns the field, or every field of the class. */
export function External(options: ExternalOptions = {}): TypeDecorator & FieldDecorator {
  return directiveDecorator("external", options);
}

/** Marks the type as an extension of one that another subgraph defines, as Federation 1 needs. */
export function Extends({ keyword, ...others }: ExtendsOptions = {}): TypeDecorator {
  return directiveDecorator(keyword ? "extendKeyword" : "extends", others);
}

/** Has the gateway fetch these `@External` fields first. The field finds them on its own object. */
export function Requires<Type = unknown>(fields: FieldSet<Type>): FieldDecorator {
  return directiveDecorator("requires", { fields });
}

/** Says that what this field returns comes with these otherwise `@External` fields. */
export function Provides<Type = unknown>(fields: FieldSet<Type>): FieldDecorator {
  return directiveDecorator("provides", { fields });
}

/** Lets other subgraphs resolve the field too, or every field of the class. */
export function Shareable(): TypeDecorator & FieldDecorator {
  return directiveDecorator("shareable");
}

/** Hides the element from the gateway's clients. Other subgraphs can still use it. */
export function Inaccessible(): TypeDecorator & FieldDecorator & ArgumentDecorator {
  return directiveDecorator("inaccessible");
}

/** Labels the element, for contracts and other tools. Repeatable. */
export function Tag(name: string): TypeDecorator & FieldDecorator & ArgumentDecorator {
  return directiveDecorator("tag", { name });
}

/** Takes the field over from the subgraph named `from`. */
export function Override(from: string, options: OverrideOptions = {}): FieldDecorator {
  return directiveDecorator("override", { from, ...options });
}

/** Adds this class's fields to every implementation of an entity interface that another subgraph owns. */
export function InterfaceObject(): TypeDecorator {
  return directiveDecorator("interfaceObject");
}

/** Restricts the type or field to callers who are signed in. The build needs the option `access`. */
export function Authenticated(): TypeDecorator & FieldDecorator {
  return directiveDecorator("authenticated");
}

/** Restricts the type or field to callers who hold every scope of one of the lists. */
export function RequiresScopes(scopes: Requirements): TypeDecorator & FieldDecorator {
  return directiveDecorator("requiresScopes", { scopes });
}

/** Restricts the type or field to callers who satisfy every policy of one of the lists. */
export function Policy(policies: Requirements): TypeDecorator & FieldDecorator {
  return directiveDecorator("policy", { policies });
}

/** Lets fields beneath this type in an operation read from it with `@FromContext`. Repeatable. */
export function FederationContext(name: string): TypeDecorator {
  return directiveDecorator("context", { name });
}

/** Has the router fill the argument from an ancestor, as in `"$user { currency }"`. */
export function FromContext(field: string): FieldDecorator & ArgumentDecorator {
  return directiveDecorator("fromContext", { field });
}

/** Sets the element's weight in the router's estimate of an operation's cost. */
export function Cost(weight: number): TypeDecorator & FieldDecorator & ArgumentDecorator {
  return directiveDecorator("cost", { weight });
}

/** Tells the router's cost estimate how long the field's list can be. */
export function ListSize(options: ListSizeOptions): FieldDecorator {
  return directiveDecorator("listSize", options);
}

/** Tags the router's cache entries, as in `"product-{$key.id}"`. Repeatable. */
export function CacheTag(format: string): TypeDecorator & FieldDecorator {
  return directiveDecorator("cacheTag", { format });
}

/** Says how long the type or field may be cached, for the `cache-control` header. */
export function CacheControl(options: CacheControlOptions): TypeDecorator & FieldDecorator {
  return directiveDecorator("cacheControl", options);
}

/** Lets a client leave the input field or argument out, but refuses an explicit null. */
export function Omittable(): FieldDecorator & ArgumentDecorator {
  return directiveDecorator("omittable");
}
