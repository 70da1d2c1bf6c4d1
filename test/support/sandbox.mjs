// Two savings of CPU in Jest's sandbox.
import vm from "node:vm";

/** To replace one on `globalThis` has no effect. So `Date`, `Function` and the timers are not here. */
const builtIns = `Array, BigInt, Boolean, Buffer, Error, JSON, Map, Math, Number, Object, Promise,
  Reflect, RegExp, Set, String, Symbol, WeakMap, WeakSet`;

/** Each use of a sandbox's global calls into C++ and through a proxy. A constant needs neither. */
export function bindBuiltIns(context) {
  vm.runInContext(`const { ${builtIns} } = globalThis;`, context);
}

/**
 * Jest compiles every module again for each test file, by `vm.compileFunction`. A script can run
 * in many contexts, and is compiled once. Each test file still evaluates its own copy.
 */
export function compileModulesOnce() {
  const { compileFunction } = vm;
  const scripts = new Map();
  vm.compileFunction = (source, parameters, options = {}) => {
    const { filename, parsingContext } = options;
    if (!parsingContext || source.startsWith("#!"))
      return compileFunction(source, parameters, options);
    const text = `(function (${parameters}) {\n${source}\n})`;
    if (scripts.get(filename)?.text !== text)
      scripts.set(filename, { text, script: new vm.Script(text, { filename, lineOffset: -1 }) });
    return scripts.get(filename).script.runInContext(parsingContext);
  };
}
