import { defaultLimits } from "../../../server/internal";
import type { PlannedStep } from "../planning/planned-step";
import type { EntityLookup, StepField, SubgraphQuery } from "../planning/steps";
import { Failure } from "./failure";
import { type MissingInput, type InputReader, isMissing, notFetched } from "./inputs";
import { Data } from "./merge";

/** An object that a step adds fields to. */
export interface StepTarget {
  readonly object: Data;
  /** From the root down to the object itself. Empty unless the step has context values. */
  readonly ancestors: readonly Data[];
}

export interface RequestedEntity {
  /** As JSON. */
  readonly representation: string;
  readonly objects: Data[];
  readonly fields: readonly StepField[];
}

/** Entities that can be requested with the same query and context values. */
export interface EntityRequest {
  readonly query: SubgraphQuery;
  readonly contextValues: Readonly<Record<string, unknown>>;
  readonly entities: Map<string, RequestedEntity>;
}

type Fail = (object: Data, fields: readonly StepField[], failure: Failure) => void;

/** A field is requested only if all its inputs were fetched. Otherwise it gets the input's error. */
export function groupEntities(
  step: PlannedStep,
  targets: readonly StepTarget[],
  reader: InputReader,
  fail: Fail,
): EntityRequest[] {
  const requests = new Map<string, EntityRequest>();

  function add({ object, ancestors }: StepTarget, lookup: EntityLookup): void {
    let representation = readKey(reader, object, lookup);
    if (isMissing(representation)) return skip(object, lookup.fields, representation);

    const omitted = [...lookup.unwanted];
    let contextValues: Record<string, unknown> | undefined;
    for (const field of lookup.fields) {
      let missing = reader.copy(representation, object, field.requires, false);
      for (const variable of field.contexts) {
        const value = reader.contextValue(ancestors, variable);
        if (isMissing(value)) missing ??= value;
        else (contextValues ??= {})[variable.name] = value;
      }
      if (!missing) continue;
      skip(object, [field], missing);
      omitted.push(field);
    }

    let { fields } = lookup;
    if (omitted.length > lookup.unwanted.length) {
      fields = fields.filter((field) => !omitted.includes(field));
      // Build it again, without the partly copied inputs of the omitted fields.
      representation = readKey(reader, object, lookup) as Data;
      for (const { requires } of fields) reader.copy(representation, object, requires, false);
    }
    if (fields.length === 0) return;

    let id = omitted.map((field) => step.fields.indexOf(field)).join();
    if (contextValues) id += JSON.stringify(contextValues);
    let request = requests.get(id);
    if (!request) {
      const query = step.queryWithout(omitted);
      request = { query, contextValues: contextValues ?? {}, entities: new Map() };
      requests.set(id, request);
    }
    const text = JSON.stringify(representation);
    const known = request.entities.get(text);
    if (known) known.objects.push(object);
    else request.entities.set(text, { representation: text, objects: [object], fields });
  }

  function skip(object: Data, fields: readonly StepField[], missing: MissingInput): void {
    if (missing instanceof Failure) fail(object, fields, missing.ofDependent());
  }

  for (const target of targets) {
    const { __typename, __typeFailure } = target.object;
    if (__typename === undefined && __typeFailure) {
      skip(target.object, step.fields, __typeFailure.at("__typename"));
    }
    for (const lookup of step.lookupsFor(__typename as string)) add(target, lookup);
  }
  return [...requests.values()];
}

function readKey(
  reader: InputReader,
  object: Data,
  { type, keys }: EntityLookup,
): Data | MissingInput {
  let firstFailure: Failure | undefined;
  for (const key of keys) {
    const representation = new Data();
    representation.__typename = type;
    const missing = reader.copy(representation, object, key, true);
    if (!missing) return representation;
    if (missing instanceof Failure) firstFailure ??= missing;
  }
  return firstFailure ?? notFetched;
}

/** Splits entities into lists that a subgraph accepts with its default limits. */
export function* chunksOf(
  entities: Iterable<RequestedEntity>,
  otherBytes: number,
): Generator<RequestedEntity[]> {
  let chunk: RequestedEntity[] = [];
  let bytes = otherBytes;
  for (const entity of entities) {
    const size = Buffer.byteLength(entity.representation) + 1;
    const isFull =
      chunk.length === defaultLimits.representations || bytes + size > defaultLimits.bodyBytes;
    if (isFull && chunk.length > 0) {
      yield chunk;
      [chunk, bytes] = [[], otherBytes];
    }
    chunk.push(entity);
    bytes += size;
  }
  yield chunk;
}
