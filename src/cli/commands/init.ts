import { resolve } from "node:path";
import { defineCommand } from "../command";
import { displayPath } from "../../common/files/display-path";
import { planProject } from "../init/plan-project";
import { writeProject } from "../init/write-project";
import { printMessage } from "../../common/output";

export const init = defineCommand({
  operands: { usage: "[DIR]", min: 0, max: 1 },
  options: {},
  async run({ operands: [directory = "."] }) {
    const folder = resolve(directory);
    const { files, notes, manager } = planProject(folder);
    writeProject(folder, files);

    const written = files.map(
      ({ path, action }) => `  ${action === "create" ? "wrote   " : "added to"} ${path}`,
    );
    const cd = folder === process.cwd() ? [] : [`cd ${quoted(displayPath(folder))}`];
    const steps = [...cd, `${manager} install`, `${manager} run dev`].map((step) => `  ${step}`);
    const paragraphs = [[`A new project is in ${folder}`, ...written], notes, ["Next:", ...steps]];
    printMessage(paragraphs.map((lines) => lines.join("\n")).join("\n\n"));
  },
});

/** Quotes a path for the shell. */
function quoted(path: string): string {
  const word = path.startsWith("-") ? `./${path}` : path;
  if (/^[\p{L}\p{N}_./-]+$/u.test(word)) return word;
  return process.platform === "win32" ? `"${word}"` : `'${word.replaceAll("'", `'\\''`)}'`;
}
