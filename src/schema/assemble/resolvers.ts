import { defaultFieldResolver, GraphQLID, type GraphQLTypeResolver } from "graphql";
import type { Row } from "../../common/instances";
import { andThen } from "../../common/promises";
import { receiverOf } from "../../common/receivers";
import { traced } from "../../common/tracing";
import { prepareBatchResolver } from "../../batching/batch-resolver";
import { Collector } from "../../batching/collector";
import { withBatchChain } from "../../batching/middleware";
import { Pages } from "../../connections/pages";
import type { Entities } from "../../entities/entities-request";
import { ForeignKeyField } from "../../entities/foreign-keys";
import type { ReferenceResolverPlan, Shape } from "../../entities/plan";
import {
  computingTypeOf,
  hasResolver,
  skipsMiddleware,
  type Member,
  type ReferenceResolverDeclaration,
  type TypeDeclaration,
} from "../../model/declarations";
import type {
  Chain,
  Load,
  Resolve,
  ResolveWithReceiver,
  UserFunction,
} from "../../model/user-resolvers";
import { prepareTypeFinder, type TypeFinder } from "../../resolvers/abstract-types";
import { Access, type AccessCheck } from "../../resolvers/access";
import { acceptBigIntIds } from "../../resolvers/bigint-ids";
import { prepareUserResolver } from "../../resolvers/calls";
import { prepareArguments } from "../../resolvers/inputs";
import {
  callResolver,
  prepareAuthorization,
  prepareChain,
  withFieldMiddleware,
  withMiddleware,
} from "../../resolvers/middleware";
import { rejectExplicitNulls } from "../../resolvers/omittable";
import type { ParameterScope } from "../../resolvers/parameters";
import { Services } from "../../resolvers/services";
import { sharedMiddlewares } from "../../resolvers/settings";
import { reachesSchema } from "../../resolvers/standard-schemas";
import { prepareStream, validateBeforeSubscribing } from "../../resolvers/subscriptions";
import { withLoader, withTraits } from "../../resolvers/traits";
import type { Draft } from "../draft";
import type { FieldSetSelection } from "../field-sets";
import { linkOf } from "../foreign-key-links";
import { matchedProperties } from "../matched-properties";

/** What foreign keys need of the schema, which is still being made. */
interface EntitySource {
  shapeOf(type: TypeDeclaration, selections: readonly FieldSetSelection[]): Shape;
  entities(): Entities;
}

/** A field's resolver without its guards and middleware: for one parent, or for a batch. */
type BareResolver = { resolve: ResolveWithReceiver; load?: undefined } | { load: Load };

type TypeResolver = GraphQLTypeResolver<unknown, unknown>;
type FieldResolvers = { resolve?: Resolve; subscribe?: Resolve };

/** Builds a subgraph's resolver functions, each with only the wrappers that it needs. */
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

  forField(type: TypeDeclaration, field: Member): FieldResolvers {
    const resolvers = this.guardedResolversOf(type, field);
    if (field.target?.scalar !== GraphQLID) return resolvers;
    return { ...resolvers, resolve: acceptBigIntIds(resolvers.resolve) };
  }

  private guardedResolversOf(type: TypeDeclaration, field: Member): FieldResolvers {
    const { draft, services } = this;
    const guard = this.access?.guardOfField(type, field);
    const isSubscription = type.name === "Subscription";
    const bare = this.bareResolverOf(type, field) ?? {
      resolve: isSubscription ? (payload: unknown): unknown => payload : readProperty(field),
    };
    // Unlike type-graphql, `simple` does not switch a field's own guard off.
    const chain = skipsMiddleware(field)
      ? this.authorizationOf(field)
      : prepareChain(field, draft, services, this.middlewaresForEach(type, field));
    if (bare.load) return { resolve: batched(field, bare.load, guard, chain) };
    const resolve = guarded(
      guard,
      withFieldMiddleware(field, chain, rejectExplicitNulls(field.args, bare.resolve)),
    );
    if (!isSubscription || !field.subscription)
      return { resolve: resolve === defaultFieldResolver ? undefined : resolve };

    const { userResolver } = field.subscription;
    const scope = this.scopeOf(field.args);
    const start = userResolver
      ? prepareUserResolver(userResolver, scope)
      : prepareStream(field, field.subscription, draft.config);
    const stream = rejectExplicitNulls(field.args, validateBeforeSubscribing(field, scope, start));
    // A stream cannot be null, so a denial is an error whatever `authMode` is.
    const authorization = this.authorizationOf(field, "error");
    return { resolve, subscribe: guarded(guard, withMiddleware(authorization, stream)) };
  }

  /** Wraps a resolver from `transformSchema` in the field's access directives and `@Authorized`. */
  withGuards(type: TypeDeclaration, field: Member, resolve: Resolve): Resolve {
    const authorization = this.authorizationOf(field);
    return guarded(this.access?.guardOfField(type, field), withMiddleware(authorization, resolve));
  }

  forReference(
    resolver: ReferenceResolverDeclaration,
    propertiesOf: (path: string) => readonly string[],
    coordinate: string,
  ): Pick<ReferenceResolverPlan, "resolve" | "chain"> {
    const { draft, services } = this;
    const call = prepareUserResolver(resolver.userResolver, { propertiesOf, ...this.scopeOf([]) });
    return {
      resolve: traced({ kind: "reference", coordinate }, call),
      chain: prepareChain(resolver, draft, services, sharedMiddlewares(draft.config, true)),
    };
  }

  /** A reference resolver's own guard and middleware, without the build's. */
  guardOfReference(resolver: ReferenceResolverDeclaration): Chain | undefined {
    return prepareChain(resolver, this.draft, this.services);
  }

  typeFinder(type: TypeDeclaration): TypeFinder {
    return prepareTypeFinder(type, this.draft.possibleTypes(type));
  }

  forAbstractType(type: TypeDeclaration): TypeResolver {
    const find = this.typeFinder(type);
    const guards = new Map(
      this.draft.possibleTypes(type).map((it) => [it.name, this.access?.guardOfType(it)]),
    );
    const findAllowed: TypeFinder = (value, context, info, ...rest) =>
      andThen(find(value, context, info, ...rest), (name) =>
        andThen(guards.get(name)?.(context, info), () => name),
      );
    return ([...guards.values()].some(Boolean) ? findAllowed : find) as TypeResolver;
  }

  /**
   * A key field's resolver, without its guards. If there is no `resolve`, the row's property is
   * read.
   */
  forKey(type: TypeDeclaration, field: Member): { resolve?: Resolve; chain?: Chain } {
    const { draft, services } = this;
    const { userResolver, middlewares } = field;
    const bare = userResolver && this.bareResolverOf(type, field);
    return {
      resolve: bare?.load
        ? new Collector(bare.load).loadOne
        : (bare?.resolve ??
          this.foreignKeyOf(type, field)?.keyAlone() ??
          prepareDescribedGetter(type, field)),
      chain: skipsMiddleware(field)
        ? undefined
        : prepareChain({ middlewares }, draft, services, this.middlewaresForEach(type, field)),
    };
  }

  private scopeOf(args: readonly Member[]): ParameterScope {
    return { settings: this.draft, services: this.services, args };
  }

  private authorizationOf({ roles }: Member, mode?: "error"): Chain | undefined {
    return roles && prepareAuthorization(roles, callResolver, this.draft, this.services, mode);
  }

  /** The build's middleware that runs for each parent. A batch gets `resolverMiddlewares` as a whole. */
  private middlewaresForEach(type: TypeDeclaration, field: Member): unknown[] {
    const resolvesEach = hasResolver(type, field) && !field.userResolver?.batch;
    return sharedMiddlewares(this.draft.config, resolvesEach);
  }

  /** Undefined for a field that only reads its property. */
  private bareResolverOf(parent: TypeDeclaration, field: Member): BareResolver | undefined {
    const { draft, services } = this;
    const { userResolver, args, connection, coordinate } = field;
    if (!userResolver) {
      const foreignKey = this.foreignKeyOf(parent, field);
      if (foreignKey?.hasReferenceResolver)
        return { load: foreignKey.loader(this.source.entities()) };
      const resolve = foreignKey?.keyAlone() ?? prepareDescribedGetter(parent, field);
      if (!reachesSchema(args)) return resolve && { resolve };
      // The property may be a method, which gets the arguments.
      const call = (resolve ?? readProperty(field)) as UserFunction;
      return { resolve: prepareUserResolver({ kind: "function", call }, this.scopeOf(args)) };
    }
    const pages = connection && new Pages(field, prepareArguments(args));
    const resolve = prepareUserResolver(userResolver, { parent, pages, ...this.scopeOf(args) });
    if (!userResolver.batch) return { resolve: pages?.around(resolve) ?? resolve };
    const middlewares = draft.config.resolverMiddlewares ?? [];
    const call = withBatchChain(
      prepareChain({ middlewares }, draft, services),
      pages && userResolver.batch.match ? pages.aroundCall(resolve) : resolve,
    );
    const matched = matchedProperties(userResolver.batch, parent, draft) ?? [];
    const load = prepareBatchResolver(
      parent,
      field,
      matched,
      traced({ kind: "batch", coordinate }, call),
    );
    return { load: pages?.aroundBatch(load) ?? load };
  }

  /** Skips an invalid foreign key, which a rule reports. */
  private foreignKeyOf(type: TypeDeclaration, field: Member): ForeignKeyField | undefined {
    const link = field.foreignKey && linkOf(field, this.draft);
    if (typeof link !== "object") return undefined;
    const shape = this.source.shapeOf(field.target!, link.key.selections);
    const sources = link.sources.map(([leaf, property]) => ({
      property,
      path: leaf.path.map(({ member }) => member!),
    }));
    return new ForeignKeyField(type, field, sources, shape, link.key.resolvers.length > 0);
  }
}

/** `@Authorized` and middleware see one parent at a time. An access directive never looks at it. */
function batched(
  field: Member,
  load: Load,
  guard: AccessCheck | undefined,
  chain: Chain | undefined,
): Resolve {
  const collector = new Collector(load);
  const loadOne = rejectExplicitNulls(field.args, collector.loadOne);
  if (chain) {
    const around = (last: Resolve): Resolve => withFieldMiddleware(field, chain, last);
    return guarded(guard, collector.withMiddleware(around, loadOne));
  }
  const loadMany = guarded(guard, rejectExplicitNulls(field.args, collector.loadMany as Resolve));
  return withLoader(guarded(guard, loadOne), loadMany as Load);
}

function readProperty({ name, property }: Member): Resolve {
  if (name === property) return defaultFieldResolver;
  return withTraits((root) => (root as Row)[property], { property });
}

/** A descriptor's field for a getter or method of the class also works on a row that is no instance. */
function prepareDescribedGetter(type: TypeDeclaration, field: Member): Resolve | undefined {
  const { property } = field;
  const owner = computingTypeOf(type, field);
  if (!owner) return undefined;
  const receiver = receiverOf(owner.class!);
  return (root, ...rest) => {
    const self = (property in (root as Row) ? root : receiver(root)) as Row;
    const value = self[property];
    return typeof value === "function" ? value.apply(self, rest) : value;
  };
}

function guarded(guard: AccessCheck | undefined, resolve: Resolve): Resolve {
  if (!guard) return resolve;
  return (root, args, context, info) =>
    andThen(guard(context, info), () => resolve(root, args, context, info));
}
