// Bundles the dev page, so that users install neither React nor GraphiQL, and the page needs no CDN.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

const source = "src/dev-page/browser";
const outdir = "dist/dev-page/assets";

/** GraphiQL's embedded fonts are nine tenths of its style sheet. The page uses the system's. */
const withoutFonts = {
  name: "without-fonts",
  setup(bundler) {
    bundler.onLoad({ filter: /graphiql.*\.css$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/@font-face\s*{[^}]*}/g, ""),
      loader: "css",
    }));
  },
};

/** A description could otherwise make the browser ask any host for an image. */
const withoutImages = {
  name: "without-images",
  setup(bundler) {
    let found = false;
    bundler.onLoad({ filter: /@graphiql.react.dist.markdown\.js$/ }, ({ path }) => {
      found = true;
      return { contents: `${readFileSync(path, "utf8")}\nmarkdown.disable("image");` };
    });
    bundler.onEnd(() => ({ errors: found ? [] : [{ text: "GraphiQL's markdown.js has moved." }] }));
  },
};

export async function bundlePage() {
  const { metafile } = await build({
    entryPoints: [`${source}/page.tsx`, `${source}/page.css`],
    absWorkingDir: resolve(),
    outdir,
    bundle: true,
    minify: true,
    metafile: true,
    target: "es2022",
    legalComments: "none",
    banner: { js: "/*! Bundles other projects' code: see licenses.txt beside this file. */" },
    plugins: [withoutFonts, withoutImages],
    logLevel: "warning",
  });
  copyFileSync(`${source}/icon.svg`, `${outdir}/icon.svg`);
  writeFileSync(`${outdir}/licenses.txt`, licensesOf(metafile));
}

function licensesOf({ outputs }) {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].map(noticeOf).sort();
  return ["The dev page bundles these packages.", ...notices].join(`\n\n${"-".repeat(80)}\n\n`);
}

function noticeOf(folder) {
  const { name, version, license, repository } = JSON.parse(readFileSync(`${folder}/package.json`));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file
    ? readFileSync(`${folder}/${file}`, "utf8").trim()
    : `The package has no license file. Its source: ${repository?.url ?? repository}`;
  return `${name} ${version} (${license})\n\n${text}`;
}
