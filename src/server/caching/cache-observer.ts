import type { GraphQLResolveInfo } from "graphql";
import { type InfoCacheControl, type CacheHint, CachePolicy } from "../../caching/cache-hints";
import { CacheTags, cacheTagsKey, type TaggableInfo } from "../../caching/cache-tags";
import type { ObservedField, Observer, ObservedSelection } from "../../execution/observer";
import { hintOfField, hintOfType } from "./static-hints";

type Path = GraphQLResolveInfo["path"];

/** Gathers the cache tags of one execution. */
export class TagObserver implements Observer {
  readonly tags = new CacheTags();

  enter(_selection: ObservedSelection, source: unknown, path: Path | undefined): void {
    this.tags.noteRow(source, path);
  }

  extend(info: TaggableInfo, _field?: ObservedField): void {
    info[cacheTagsKey] = this.tags;
  }
}

/**
 * Also computes the cache policy. Every object resolves all the fields of its selection, so
 * counting objects is enough. Only resolver calls that read `info.cacheControl` are tracked one by
 * one.
 */
export class CacheObserver extends TagObserver {
  private readonly objects = new Map<ObservedSelection, { count: number; isRoot: boolean }>();
  private readonly dynamicHints = new Map<ObservedField, CachePolicy[]>();

  override enter(selection: ObservedSelection, source: unknown, path: Path | undefined): void {
    super.enter(selection, source, path);
    const objects = this.objects.get(selection);
    if (!objects) return void this.objects.set(selection, { count: 1, isRoot: !path });
    objects.count++;
    objects.isRoot ||= !path;
  }

  override extend(
    info: TaggableInfo & { cacheControl?: InfoCacheControl },
    field: ObservedField,
  ): void {
    super.extend(info);
    info.cacheControl = new FieldCacheControl(this, field);
  }

  /** Gives one call of a field a hint that it may change. */
  startHint(field: ObservedField): CachePolicy {
    const hint = new CachePolicy();
    hint.replace(hintOfField(field.definition).hint);
    if (!this.dynamicHints.get(field)?.push(hint)) this.dynamicHints.set(field, [hint]);
    return hint;
  }

  /** The strictest hint of all the fields that were resolved. */
  policy(): CachePolicy {
    const policy = new CachePolicy();
    for (const [selection, { count, isRoot }] of this.objects) {
      if (selection.type.name.startsWith("__")) continue;
      for (const field of selection.fields) {
        if (field.name.startsWith("__")) continue;
        const { hint, needsMaxAge } = hintOfField(field.definition);
        const fallback = needsMaxAge || isRoot ? 0 : undefined;
        const apply = ({ maxAge = fallback, scope }: CacheHint): void =>
          policy.restrict({ maxAge, scope });
        const dynamic = this.dynamicHints.get(field) ?? [];
        dynamic.forEach(apply);
        // One call of a batch resolver covers many objects, so calls and objects cannot be
        // compared.
        if (dynamic.length < (field.load ? 1 : count)) apply(hint);
      }
    }
    return policy;
  }
}

/**
 * `info.cacheControl`. Members are lazy because few resolvers use them, and they survive
 * destructuring.
 */
class FieldCacheControl implements InfoCacheControl {
  readonly #observer: CacheObserver;
  readonly #field: ObservedField;
  #hint: CachePolicy | undefined;

  constructor(observer: CacheObserver, field: ObservedField) {
    this.#observer = observer;
    this.#field = field;
  }

  get cacheHint(): CachePolicy {
    return (this.#hint ??= this.#observer.startHint(this.#field));
  }

  get setCacheHint(): InfoCacheControl["setCacheHint"] {
    return (hint) => this.cacheHint.replace(hint);
  }

  get cacheHintFromType(): InfoCacheControl["cacheHintFromType"] {
    return hintOfType;
  }
}
