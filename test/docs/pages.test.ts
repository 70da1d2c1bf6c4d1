import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";

const root = join(__dirname, "../..");
const read = (path) => readFileSync(join(root, path), "utf8");
const markdownIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((file) => file.endsWith(".md") && !file.includes(".data"))
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`);
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "SECURITY.md",
  ...markdownIn("docs"),
  ...markdownIn("samples"),
];

const unindented = (text) => `\n${text.replace(/^[ \t]+/gm, "")}`;
const proseOf = (page) => read(page).replace(/^ *```[^]*?^ *```/gm, "");
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w\- ]/g, "")
      .replaceAll(" ", "-"),
  );

test("each TypeScript and JavaScript snippet is part of a real file", () => {
  const block = /(?:<!-- example: (\S+) -->\s+)?```(\w*)\n([^]*?)^ *```/gm;
  const snippets = pages.flatMap((page) =>
    [...read(page).matchAll(block)]
      .filter(([, file, language]) => file || /^(ts|js|typescript|javascript)$/.test(language))
      .map(([, file, , code]) => ({ page, file, code })),
  );
  const stale = snippets.filter(
    ({ file, code }) => !file || !unindented(read(file)).includes(unindented(code)),
  );
  expect(snippets.length).toBeGreaterThan(10);
  expect(stale).toEqual([]);
});

test("each link within the project leads to a file and a heading", () => {
  const broken = pages.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? posix.join(dirname(page), file) : page;
        return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test("the index lists every page", () => {
  const isListed = (page) => read("docs/README.md").includes(`(${posix.relative("docs", page)})`);
  expect(markdownIn("docs").filter((page) => !isListed(page))).toEqual(["docs/README.md"]);
});

test("the guides have at most 100 words of prose to a code block", () => {
  const guides = markdownIn("docs/guides");
  const blocks = guides.flatMap((page) => read(page).match(/^ *```\w/gm) ?? []);
  const words = guides.flatMap((page) =>
    proseOf(page)
      .replace(/<!--.*-->|\]\([^)]*\)/g, "")
      .match(/\S*\w\S*/g),
  );
  expect(words.length / blocks.length).toBeLessThanOrEqual(100);
});

test("each message that the troubleshooting guide quotes is one that the source has", () => {
  const source = readdirSync(join(root, "src"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => read(`src/${file}`))
    .join();
  const headings = proseOf("docs/guides/troubleshooting.md").match(/^### .*/gm);
  const quoted = [...headings.join().matchAll(/`(.+?)`/g)].map(([, message]) => message);
  expect(quoted.length).toBeGreaterThan(10);
  expect(quoted.filter((message) => !source.includes(message))).toEqual([]);
});
