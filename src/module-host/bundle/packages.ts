import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { UsageError } from "../../common/command-errors";
import { displayPath } from "../../common/files/display-path";
import { isFile } from "../../common/files/file-stamp";
import { ownFolder } from "../../common/own-package";
import { isUserFile } from "../loader/project";

interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly license?: string | { readonly type?: string };
  readonly gypfile?: boolean;
  readonly optionalDependencies?: object;
}

/** An installed package, and those of its files that the bundler read. */
export interface BundledPackage {
  readonly name: string;
  readonly folder: string;
  readonly manifest: Manifest;
  readonly files: string[];
}

const packageFolder = /^.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;
const binaryFile = /\.(node|wasm)$/;
const loadsBinary =
  /\.(node|wasm)["'`]|["'](bindings|node-gyp-build[\w-]*|[@\w/]*node-pre-gyp)["']/;
const loadsPrismaEngine = /query_(engine|compiler)[\w.-]*\.(node|wasm)["']/;
const prismaRemedy =
  'Or generate a client that can be bundled, with provider = "prisma-client" and engineType = "client".';
const platformPackage = /\b(linux|darwin|win32)/;

export function packagesOf(files: readonly string[]): BundledPackage[] {
  const packages = new Map<string, BundledPackage>();
  for (const file of files.filter((path) => !isUserFile(path))) {
    const installed = file.startsWith(join(ownFolder, "dist")) ? null : packageFolder.exec(file);
    const [folder = ownFolder, name = "subgraft"] = installed ?? [];
    if (!packages.has(folder)) {
      const path = join(folder, "package.json");
      const manifest = isFile(path) ? (JSON.parse(readFileSync(path, "utf8")) as Manifest) : {};
      packages.set(folder, { name: name.replace(sep, "/"), folder, manifest, files: [] });
    }
    packages.get(folder)!.files.push(file);
  }
  return [...packages.values()].sort((a, b) => a.name.localeCompare(b.name, "en"));
}

/**
 * Rejects packages that cannot run from a single file, or whose licence restricts redistribution.
 */
export function assertBundleable(packages: readonly BundledPackage[]): void {
  const refused = packages.flatMap((found) => {
    const reason = whyNotBundleable(found);
    // Prisma generates this folder, which only its package imports.
    const name = found.name === ".prisma" ? "@prisma/client" : found.name;
    return reason ? [{ name, reason }] : [];
  });
  if (refused.length === 0) return;
  const flags = [...new Set(refused.map(({ name }) => `--external ${name}`))].join(" ");
  const lines = [
    "These packages cannot go into the bundle:",
    ...refused.map(({ name, reason }) => `  ${name} ${reason}.`),
    `Pass ${flags}, and install them where the bundle runs.`,
  ];
  if (refused.some(({ name }) => name === "@prisma/client")) {
    lines.push(`Run prisma generate there too. ${prismaRemedy}`);
  }
  if (refused.some(({ name }) => name === "@apollo/federation-internals")) {
    lines.push(
      "subgraft/supergraph and subgraft/testing load Apollo's packages. A subgraph needs neither; " +
        "to keep them, pass --external subgraft --external graphql --external type-graphql instead.",
    );
  }
  throw new UsageError(lines.join("\n"));
}

/** The same for the user's own files, among which Prisma may have generated its client. */
export function assertNoBinary(files: readonly string[]): void {
  const binary = files.find((file) => binaryFile.test(file));
  if (binary !== undefined) {
    throw new UsageError(
      `${displayPath(binary)} is native or WebAssembly code, which cannot go into the bundle. ` +
        "Put it in a package, and name that with --external.",
    );
  }
  const client = files.find((file) => loadsPrismaEngine.test(readFileSync(file, "latin1")));
  if (client === undefined) return;
  throw new UsageError(
    `${displayPath(client)} loads Prisma's engine from a file, which cannot go into the bundle. Remove the ` +
      `generator's output, import @prisma/client, and pass --external @prisma/client. ${prismaRemedy}`,
  );
}

/** The licence and notice files of each package, as one text. */
export function printLicenses(packages: readonly BundledPackage[]): string {
  const sections = packages.map(({ name, folder, manifest }) => {
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file) && isFile(join(folder, file)))
      .map((file) => readFileSync(join(folder, file), "utf8").trim());
    const heading = `${name} ${manifest.version ?? ""} (${licenseOf(manifest)})`;
    return [heading, ...(texts.length > 0 ? texts : ["It has no licence file."])].join("\n\n");
  });
  return ["The bundle holds code of these packages.", ...new Set(sections)].join(
    `\n\n${"-".repeat(80)}\n`,
  );
}

function whyNotBundleable(found: BundledPackage): string | undefined {
  if (/^Elastic/i.test(licenseOf(found.manifest))) return "is under the Elastic licence";
  return needsBinary(found) ? "loads native or WebAssembly code from a file" : undefined;
}

/** A binary file alone proves nothing: some packages ship one but also inline it as text. */
function needsBinary({ folder, manifest, files }: BundledPackage): boolean {
  if (folder === ownFolder) return false;
  if (files.some((file) => binaryFile.test(file))) return true;
  const hasPlatformPackages = Object.keys(manifest.optionalDependencies ?? {}).some((name) =>
    platformPackage.test(name),
  );
  return (
    hasPlatformPackages ||
    (files.some((file) => loadsBinary.test(readFileSync(file, "latin1"))) &&
      (manifest.gypfile === true || holdsBinary(folder)))
  );
}

function holdsBinary(folder: string): boolean {
  return readdirSync(folder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory()
      ? entry.name !== "node_modules" && holdsBinary(join(folder, entry.name))
      : binaryFile.test(entry.name),
  );
}

function licenseOf({ license }: Manifest): string {
  return (typeof license === "string" ? license : license?.type) ?? "no licence named";
}
