import { relative, resolve } from "node:path";
import { printMessage } from "../common/output";

interface Annotation {
  readonly code: string;
  readonly message: string;
  readonly location?: { readonly file: string; readonly line: number };
}

/** Under GitHub Actions, shows a problem beside its line. The runner reads standard error too. */
export function printAnnotation(
  level: "error" | "warning",
  { code, message, location }: Annotation,
): void {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE = "." } = process.env;
  if (GITHUB_ACTIONS !== "true") return;
  const property = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);
  const file = location && relative(GITHUB_WORKSPACE, resolve(location.file)).replaceAll("\\", "/");
  const place = location ? `file=${property(file!)},line=${location.line},` : "";
  const text = message.replace(/[%\r\n]/g, encodeURIComponent).replace(/\p{Cc}/gu, " ");
  printMessage(`::${level} ${place}title=${property(code)}::${text}`);
}
