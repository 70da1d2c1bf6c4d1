/** Works out the value of each path once. A call that throws is tried again. */
export function memoize<Value>(compute: (path: string) => Value): (path: string) => Value {
  const values = new Map<string, Value>();
  return (path) => {
    if (!values.has(path)) values.set(path, compute(path));
    return values.get(path)!;
  };
}
