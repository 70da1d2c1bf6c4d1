// V8 finds a stack frame's line by scanning its function from the start. Decorators are applied at a
// file's top level, so the lines of all of them would take quadratic time. In a large file each list
// of decorators therefore gets a small function, and stacks are read no further than that.

const frameName = "_subgraft_decorators";
const application = /^( *)((?:\S+ = )*)(_ts_decorate\(\[\n[^]*?\n\1\], .*\));$/gm;

/** No line moves, so the source map stays right. */
export function withDecoratorFrames(code: string): string {
  return code.replace(application, (whole, indent: string, target: string, call: string) =>
    /\b(await|yield|super|arguments)\b/.test(call)
      ? whole
      : `${indent}${target}(function ${frameName}() { return ${call}; }).call(this);`,
  );
}

/** Stacks that are first read during `work` end at such a function. */
export function withShortStacks<Result>(work: () => Result): Result {
  const format = Reflect.get(Error, "prepareStackTrace") as
    ((error: Error, frames: NodeJS.CallSite[]) => unknown) | undefined;
  if (!format) return work();
  Error.prepareStackTrace = (error, frames) => {
    const last = frames.findIndex((frame) => frame.getFunctionName() === frameName);
    return format(error, last < 0 ? frames : frames.slice(0, last + 1));
  };
  try {
    return work();
  } finally {
    Error.prepareStackTrace = format;
  }
}
