// How code that is built before any server exists finds the trace of the operation that it serves.

/** The user's function behind a reference resolver or a batch resolver. */
export interface TracedResolver {
  readonly kind: "reference" | "batch";
  /** The entity's name, or the field's coordinate. */
  readonly coordinate: string;
}

/** Makes spans under one operation's span. */
export interface OperationTracer {
  /** `root` is what the resolver is given: one reference, or a list of references or parents. */
  traceResolver(resolver: TracedResolver, root: unknown, call: () => unknown): unknown;
  /** `send` gets the headers that pass the trace on. */
  traceFetch<Result extends { readonly errors?: readonly { extensions?: { code?: unknown } }[] }>(
    subgraph: string,
    send: (headers: Record<string, string>) => Promise<Result>,
  ): Promise<Result>;
  /** The headers that pass on the operation's own span. */
  headers(): Record<string, string>;
}

let tracers: WeakMap<object, OperationTracer> | undefined;

export function setTracer(context: object, tracer: OperationTracer): void {
  (tracers ??= new WeakMap()).set(context, tracer);
}

export function tracerOf(context: unknown): OperationTracer | undefined {
  return tracers?.get(context as object);
}

/** Gives each call a span, if its operation is traced. */
export function traced<Args, Info>(
  resolver: TracedResolver,
  resolve: (root: unknown, args: Args, context: unknown, info: Info) => unknown,
): typeof resolve {
  const inSpan = (tracer: OperationTracer, ...request: Parameters<typeof resolve>): unknown =>
    tracer.traceResolver(resolver, request[0], () => resolve(...request));
  return (root, args, context, info) => {
    const tracer = tracerOf(context);
    return tracer ? inSpan(tracer, root, args, context, info) : resolve(root, args, context, info);
  };
}
