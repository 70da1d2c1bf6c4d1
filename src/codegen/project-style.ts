import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as Prettier from "prettier";
import { codeOf, messageOf } from "../common/command-errors";
import { recordInput } from "../common/files/inputs";
import { printMessage } from "../common/output";
import { formatCode, type Style } from "./formatter";

/** The options that the project's own Prettier would format this file with, if it has one. */
export async function projectStyle(file: string): Promise<Style> {
  const path = resolve(file);
  try {
    const prettier = createRequire(path)("prettier") as typeof Prettier;
    const configFile = await prettier.resolveConfigFile(path);
    if (configFile) recordInput(configFile);
    const style = { ...(await prettier.resolveConfig(path, { editorconfig: true })) };
    // The values of options are checked only when something is formatted.
    await formatCode("", style);
    return style;
  } catch (error) {
    if (codeOf(error) !== "MODULE_NOT_FOUND")
      printMessage(
        `Note: Prettier's defaults apply, because its config cannot be read: ${messageOf(error)}`,
      );
    return {};
  }
}
