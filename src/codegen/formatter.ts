// `npm run build` bundles this file with what it imports, which is a tenth of Prettier's size.
import * as estree from "prettier/plugins/estree";
import * as typescript from "prettier/plugins/typescript";
import { format } from "prettier/standalone";

/** Prettier's options, as a config file gives them. */
export type Style = Readonly<Record<string, unknown>>;

export function formatCode(code: string, style: Style = {}): Promise<string> {
  return format(code, {
    ...style,
    requirePragma: false,
    parser: "typescript",
    // With this ending Prettier skips its search for JSX, which is quadratic in the length of the code.
    filepath: "generated.mts",
    plugins: [typescript, estree],
  });
}
