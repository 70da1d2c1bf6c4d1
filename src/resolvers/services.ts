import type { Class } from "../common/classes";
import { andThen } from "../common/promises";
import type { ResolverData } from "../model/user-resolvers";
import type { Container, ResolverConfig } from "./settings";

/** Where instances of resolver classes, middleware classes and injected tokens come from. */
export class Services {
  private readonly singletons = new Map<unknown, unknown>();
  private readonly containerFor: ((data: ResolverData) => Container | undefined) | undefined;

  constructor(container: ResolverConfig["container"]) {
    // A container may be a class with a static get(), as TypeDI's is.
    if (container && "get" in container) this.containerFor = () => container as Container;
    else this.containerFor = container as typeof this.containerFor;
  }

  /** Without a container each class has one instance, and no request's data is needed to find it. */
  get hasContainer(): boolean {
    return this.containerFor !== undefined;
  }

  /** The instance, or a promise of it. */
  get(token: unknown, data: ResolverData): unknown {
    const container = this.containerFor?.(data);
    return container ? container.get(token, data) : this.singleton(token);
  }

  /** As `get`, for a class whose method is about to be called. */
  instanceOf(target: Class, data: ResolverData): unknown {
    return andThen(this.get(target, data), (instance) => {
      if (instance) return instance;
      throw new Error(`The container has no ${target.name}. Register the class there.`);
    });
  }

  singleton(token: unknown): unknown {
    let instance = this.singletons.get(token);
    if (instance === undefined)
      this.singletons.set(token, (instance = new (token as new () => unknown)()));
    return instance;
  }
}
