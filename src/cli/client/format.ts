import { format, resolveConfig } from "prettier";

/** Formats a generated file as the project's Prettier would, so that its format check passes. */
export async function formatFor(path: string, text: string): Promise<string> {
  try {
    const options = await resolveConfig(path, { editorconfig: true });
    return await format(text, { ...options, filepath: path });
  } catch {
    // A config that cannot be loaded, for want of a plugin say, is no reason to write nothing.
    return format(text, { filepath: path });
  }
}
