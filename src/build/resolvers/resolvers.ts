import { defaultFieldResolver } from "graphql";
import type { Entities } from "../../entities/entities-request";
import type { ReferenceResolverPlan, Shape } from "../../entities/plan";
import type {
  Member,
  ReferenceResolverDeclaration,
  TypeDeclaration,
} from "../../model/declarations";
import type { Chain, Load, Resolve } from "../../model/handlers";
import type { Row } from "../../common/instances";
import { andThen } from "../../common/promises";
import { traced } from "../../common/tracing";
import { withLoader, withTraits } from "../../model/resolver-traits";
import { nodeTypeOf } from "../collect/connections";
import type { Draft } from "../draft";
import type { Selection } from "../field-sets";
import { BatchResolver } from "../relations/batch-resolvers";
import { Batcher } from "../relations/batcher";
import { linkOf } from "../relations/foreign-key-links";
import { ForeignKey } from "../relations/foreign-keys";
import { Pages } from "../relations/pages";
import { prepareTypeFinder, type TypeFinder } from "./abstract-types";
import { Access, type Guard } from "./access";
import { prepareHandler, type HandlerResolve } from "./calls";
import { behind, finish, prepareAuthorization, prepareChain } from "./middleware";
import { refusingNulls } from "./omittable";
import { receiverOf } from "./receivers";
import { Services } from "./services";
import { prepareStream } from "./subscriptions";

/** What foreign keys need of the schema, which is still being made. */
interface EntitySource {
  shapeOf(type: TypeDeclaration, selections: readonly Selection[]): Shape;
  entities(): Entities;
}

/** A field's work without its guards and middleware: for one parent, or for many at once. */
type Core = { resolve: HandlerResolve; load?: undefined } | { load: Load };

/** Makes the functions of one subgraph's schema. Each gets only the layers that it needs. */
export class Resolvers {
  readonly access: Access | undefined;
  private readonly services: Services;

  constructor(
    private readonly draft: Draft,
    private readonly source: EntitySource,
  ) {
    const { access, container } = draft.config;
    this.services = new Services(container);
    this.access = typeof access === "function" ? new Access(access) : undefined;
  }

  forField(type: TypeDeclaration, field: Member): { resolve?: Resolve; subscribe?: Resolve } {
    const { draft, services } = this;
    const guard = this.access?.guardOfField(type, field);
    const isSubscription = type.name === "Subscription";
    const core = this.coreOf(type, field) ?? {
      resolve: isSubscription ? (payload: unknown): unknown => payload : readProperty(field),
    };
    // Unlike type-graphql, `simple` does not switch a field's own guard off.
    const chain = skipsMiddleware(field)
      ? field.roles && prepareAuthorization(field.roles, finish, draft, services)
      : prepareChain(field, draft, services);
    if (core.load) return { resolve: batched(field, core.load, guard, chain) };
    const resolve = guarded(
      guard,
      withMiddleware(field, chain, refusingNulls(field.args, core.resolve)),
    );
    if (!isSubscription || !field.subscription)
      return { resolve: resolve === defaultFieldResolver ? undefined : resolve };

    const { handler } = field.subscription;
    const start = handler
      ? prepareHandler(handler, { draft, services, args: field.args })
      : prepareStream(field, field.subscription, draft.config);
    const stream = refusingNulls(field.args, start);
    // There is no null stream, so a refusal is an error in either mode.
    const authorization =
      field.roles && prepareAuthorization(field.roles, finish, draft, services, "error");
    return { resolve, subscribe: guarded(guard, behind(authorization, stream)) };
  }

  /** Puts a field's access directives and `@Authorized` before a function that we did not make. */
  guardsBefore(type: TypeDeclaration, field: Member, resolve: Resolve): Resolve {
    const authorization =
      field.roles && prepareAuthorization(field.roles, finish, this.draft, this.services);
    return guarded(this.access?.guardOfField(type, field), behind(authorization, resolve));
  }

  forReference(
    resolver: ReferenceResolverDeclaration,
    propertiesOf: (path: string) => readonly string[],
    coordinate: string,
  ): Pick<ReferenceResolverPlan, "resolve" | "chain"> & { guard?: Chain } {
    const { draft, services } = this;
    return {
      resolve: traced(
        { kind: "reference", coordinate },
        prepareHandler(resolver.handler, { draft, services, args: [], propertiesOf }),
      ),
      chain: prepareChain(resolver, draft, services),
      guard: prepareChain(resolver, draft, services, []),
    };
  }

  typeFinder(type: TypeDeclaration): TypeFinder {
    return prepareTypeFinder(type, this.draft.possibleTypes(type));
  }

  forAbstractType(
    type: TypeDeclaration,
  ): (...args: Parameters<TypeFinder>) => string | Promise<string> {
    const find = this.typeFinder(type);
    const guards = new Map(
      this.draft.possibleTypes(type).map((it) => [it.name, this.access?.guardOfType(it)]),
    );
    const findAllowed: TypeFinder = (value, context, info, ...rest) =>
      andThen(find(value, context, info, ...rest), (name) =>
        andThen(guards.get(name)?.(context, info), () => name),
      );
    return ([...guards.values()].some(Boolean) ? findAllowed : find) as (
      ...args: Parameters<TypeFinder>
    ) => string | Promise<string>;
  }

  /** What gives a key field's value, less its guards. Without `resolve` it is the row's property. */
  forKey(type: TypeDeclaration, field: Member): { resolve?: Resolve; chain?: Chain } {
    const { draft, services } = this;
    const { handler, middlewares } = field;
    const core = handler && this.coreOf(type, field);
    return {
      resolve: core?.load
        ? new Batcher(core.load).loadOne
        : (core?.resolve ?? this.foreignKeyOf(type, field)?.keyAlone()),
      chain: skipsMiddleware(field) ? undefined : prepareChain({ middlewares }, draft, services),
    };
  }

  /** Undefined for a field that only reads its property. */
  private coreOf(parent: TypeDeclaration, field: Member): Core | undefined {
    const { draft, services } = this;
    const { handler, args, connection, coordinate, target } = field;
    if (!handler) {
      const foreignKey = this.foreignKeyOf(parent, field);
      return foreignKey?.hasReferenceResolver
        ? { load: foreignKey.loader(this.source.entities()) }
        : foreignKey && { resolve: foreignKey.keyAlone() };
    }
    const pages = connection && new Pages(connection, coordinate, nodeTypeOf(target)?.class);
    const resolve = prepareHandler(handler, { draft, services, args, parent, pages });
    if (!handler.batch) return { resolve: pages?.around(resolve) ?? resolve };
    const { load } = new BatchResolver(
      parent,
      field,
      traced({ kind: "batch", coordinate }, resolve),
      draft,
    );
    return { load: pages?.aroundBatch(load) ?? load };
  }

  /** One with a mistake is left out: the rules are about to refuse the build. */
  private foreignKeyOf(type: TypeDeclaration, field: Member): ForeignKey | undefined {
    const link = field.foreignKey && linkOf(field, this.draft);
    if (typeof link !== "object") return undefined;
    const shape = this.source.shapeOf(field.target!, link.key.fieldSet.selections);
    return new ForeignKey(type, field, link, shape);
  }
}

/** `@Authorized` and middleware see one parent at a time. An access directive never looks at it. */
function batched(
  field: Member,
  load: Load,
  guard: Guard | undefined,
  chain: Chain | undefined,
): Resolve {
  const batcher = new Batcher(load);
  const loadOne = refusingNulls(field.args, batcher.loadOne);
  if (chain)
    return guarded(
      guard,
      batcher.behind((last) => withMiddleware(field, chain, last), loadOne),
    );
  const loadMany = guarded(guard, refusingNulls(field.args, batcher.loadMany as Resolve));
  return withLoader(guarded(guard, loadOne), loadMany as Load);
}

/** As in type-graphql, middleware that replaces the root changes `@Root()`, but not the object that is read. */
function withMiddleware(
  { handler }: Member,
  chain: Chain | undefined,
  resolve: HandlerResolve,
): Resolve {
  if (!chain || (handler && handler.kind !== "source")) return behind(chain, resolve);
  if (!handler) {
    return (root, args, context, info) =>
      chain({ root, args, context, info }, (_root, sent, given, told) =>
        resolve(root, sent, given, told),
      );
  }
  const receiver = receiverOf(handler.class);
  return (root, args, context, info) => {
    const self = receiver(root);
    return chain({ root, args, context, info }, (...request) => resolve(...request, self));
  };
}

function skipsMiddleware({ simple, handler }: Member): boolean {
  return simple === true && !handler;
}

function readProperty({ name, property }: Member): Resolve {
  if (name === property) return defaultFieldResolver;
  return withTraits((root) => (root as Row)[property], { property });
}

function guarded(guard: Guard | undefined, resolve: Resolve): Resolve {
  if (!guard) return resolve;
  return (root, args, context, info) =>
    andThen(guard(context, info), () => resolve(root, args, context, info));
}
