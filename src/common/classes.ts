/** Any class, abstract or with a private constructor too. */
export interface Class<Instance = unknown> {
  readonly prototype: Instance;
  readonly name: string;
}

/** The class and its base classes, nearest first. */
export function lineageOf(target: Class): Class[] {
  const lineage: Class[] = [];
  for (let next = target; next?.prototype; next = Object.getPrototypeOf(next) as Class) {
    lineage.push(next);
  }
  return lineage;
}
