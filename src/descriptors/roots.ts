import type { ExtendsOptions } from "../model/directive-options";
import {
  GuardableDescriptor,
  annotate,
  applyExtends,
  applyFlag,
  recordOf,
  initDescriptor,
  type DescriptorOptions,
} from "./descriptor";
import type { Arguments, FieldOptions, SubscriptionFieldOptions } from "./member-options";
import { readMember } from "./read-options";

export type RootOptions = Pick<DescriptorOptions, "description">;

/** What the descriptors of the three root types share. */
export abstract class RootDescriptor extends GuardableDescriptor {
  /** As `@Shareable`. */
  shareable(...none: []): this {
    return applyFlag(this, "shareable", none);
  }

  /** As `@Extends`. */
  extends(options: ExtendsOptions = {}): this {
    return applyExtends(this, options);
  }

  /** As `@FederationContext`. */
  federationContext(name: string): this {
    return annotate(this, "context", { name });
  }
}

export class OperationDescriptor<Context = unknown> extends RootDescriptor {
  /** Adds a root field, or adds to one that a resolver class has. */
  field<const Args extends Arguments = Record<never, never>>(
    name: string,
    options: FieldOptions<unknown, Context, Args> = {},
  ): this {
    recordOf(this).members.push(readMember("field", name, options));
    return this;
  }
}

export class SubscriptionDescriptor<Context = unknown> extends RootDescriptor {
  /** Adds a subscription, or adds to one that a resolver class has. */
  field<Event, const Args extends Arguments = Record<never, never>>(
    name: string,
    options: SubscriptionFieldOptions<Event, Context, Args> = {},
  ): this {
    recordOf(this).members.push(readMember("subscription field", name, options));
    return this;
  }
}

/** Adds to `Query`. Several such descriptors, and resolver classes, can go in one build. */
export function describeQuery<Context = unknown>(
  options: RootOptions = {},
): OperationDescriptor<Context> {
  return initDescriptor(new OperationDescriptor(), "object", "Query", options);
}

/** Adds to `Mutation`. */
export function describeMutation<Context = unknown>(
  options: RootOptions = {},
): OperationDescriptor<Context> {
  return initDescriptor(new OperationDescriptor(), "object", "Mutation", options);
}

/** Adds to `Subscription`. */
export function describeSubscription<Context = unknown>(
  options: RootOptions = {},
): SubscriptionDescriptor<Context> {
  return initDescriptor(new SubscriptionDescriptor(), "object", "Subscription", options);
}
