/**
 * An ES module that stands for a CommonJS file of TypeScript, so that the file is loaded once,
 * however it is reached. `load` is the expression that requires it.
 */
export function facadeOf(load: string, names: readonly string[]): string {
  return [
    `const all = ${load};`,
    ...names
      .map((name) => JSON.stringify(name))
      .map((name, i) => `const _${i} = all[${name}]; export { _${i} as ${name} };`),
    names.includes("default") ? "" : "export default all;",
  ].join("\n");
}
