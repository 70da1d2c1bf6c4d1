import { randomBytes } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import { sendReply } from "../server/internal";
import { sendError } from "../supergraph/internal";
import { describeFileError } from "../common/files/file-error";
import { ownFolder } from "../common/own-package";
import { pagePrefix } from "./protocol";

/** scripts/bundle-page.mjs writes it. */
const folder = join(ownFolder, "dist", "dev-page", "assets");

const assetTypes = new Map([
  ["page.js", "text/javascript"],
  ["page.css", "text/css"],
  ["icon.svg", "image/svg+xml"],
  ["licenses.txt", "text/plain"],
]);

export function sendPage(res: ServerResponse): void {
  // GraphiQL's dialogs add a style element, which they mark with the nonce of our script.
  const nonce = randomBytes(16).toString("base64");
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  res.setHeader("content-security-policy", policy.join("; "));
  send(
    res,
    "text/html",
    `<!doctype html>
<html lang="en">
  <meta charset="utf-8" />
  <meta name="viewport" content="width=device-width, initial-scale=1" />
  <meta name="color-scheme" content="light dark" />
  <title>subgraft dev</title>
  <link rel="icon" href="${pagePrefix}icon.svg" />
  <link rel="stylesheet" href="${pagePrefix}page.css" />
  <script defer nonce="${nonce}" src="${pagePrefix}page.js"></script>
  <div id="page"><noscript>This page needs JavaScript.</noscript></div>
</html>
`,
  );
}

/** False if there is no such asset. */
export function sendAsset(res: ServerResponse, name: string): boolean {
  const type = assetTypes.get(name);
  if (!type) return false;
  const path = join(folder, name);
  readFile(path, "utf8").then(
    (text) => send(res, type, text),
    (error: unknown) => {
      const message = `Cannot read ${path}: ${describeFileError(error)}. Install or build subgraft again.`;
      sendError(res, 500, "INTERNAL_SERVER_ERROR", message);
    },
  );
  return true;
}

function send(res: ServerResponse, type: string, body: string): void {
  const headers = {
    "content-type": `${type}; charset=utf-8`,
    "cache-control": "no-store",
    "cross-origin-resource-policy": "same-origin",
    "referrer-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "x-dns-prefetch-control": "off",
  };
  sendReply(res, { status: 200, headers, body });
}
