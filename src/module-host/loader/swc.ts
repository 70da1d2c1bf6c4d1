import { type Module, parseSync, transformSync, type TsParserConfig } from "@swc/core";
import { stripVTControlCharacters } from "node:util";
import type { TsConfigJson } from "get-tsconfig";
import { messageOf, SchemaError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";

export type ModuleFormat = "module" | "commonjs";

export interface TransformConfig {
  readonly file: string;
  readonly format: ModuleFormat;
  readonly compilerOptions: TsConfigJson.CompilerOptions;
  /** TypeScript's experimental decorators, as opposed to the standard ones. */
  readonly legacyDecorators: boolean;
  readonly decoratorMetadata: boolean;
}

export function parse(text: string, file: string): Module {
  return explainingSyntaxErrors(file, () => parseSync(text, parserFor(file)));
}

/** Throws an error with the location if plain JavaScript has a syntax error. */
export function assertParses(text: string, file: string): void {
  explainingSyntaxErrors(file, () => parseSync(text, { syntax: "ecmascript" }));
}

export function transform(text: string, config: TransformConfig): { code: string; map?: string } {
  const { file, format, compilerOptions, legacyDecorators, decoratorMetadata } = config;
  return explainingSyntaxErrors(file, () =>
    transformSync(text, {
      filename: file,
      swcrc: false,
      configFile: false,
      sourceMaps: true,
      inputSourceMap: false,
      inlineSourcesContent: false,
      // Left as it is, import() can load packages that are ESM only.
      module:
        format === "module" ? { type: "nodenext" } : { type: "commonjs", ignoreDynamic: true },
      jsc: {
        target: "es2022",
        parser: parserFor(file),
        keepClassNames: true,
        experimental: { keepImportAttributes: true },
        transform: {
          ...(legacyDecorators
            ? { legacyDecorator: true, decoratorMetadata }
            : { decoratorVersion: "2022-03" }),
          useDefineForClassFields: definesClassFields(compilerOptions),
          verbatimModuleSyntax: compilerOptions.verbatimModuleSyntax ?? false,
          react: {
            runtime: compilerOptions.jsx === "react" ? "classic" : "automatic",
            importSource: compilerOptions.jsxImportSource,
          },
        },
      },
    }),
  );
}

function parserFor(file: string): TsParserConfig {
  return { syntax: "typescript", decorators: true, tsx: file.endsWith(".tsx") };
}

function definesClassFields(options: TsConfigJson.CompilerOptions): boolean {
  return (
    options.useDefineForClassFields ?? /^es(next|202[2-9]|20[3-9])/i.test(options.target ?? "")
  );
}

function explainingSyntaxErrors<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    // SWC draws a code frame, and follows it with a backtrace of its own code.
    const [report = ""] = stripVTControlCharacters(messageOf(error)).split(/\n+Caused by:/);
    const line = /^\s*(\d+) [|│].*\n\s*[:·] /m.exec(report)?.[1];
    const body = report.replace(/^\s*(,-|╭─|`-|╰─).*\n?/gm, "").replace(/^\s*[x×] /, "");
    throw new SchemaError(`${displayPath(file)}${line ? `:${line}` : ""}  ${body.trimEnd()}`);
  }
}
