import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "@swc/core";
import { createFolder, createProject, writeFiles } from "../cli/run-cli";
import { npmInstall, sh } from "./installing";
import { versions } from "./versions";

const packages = Object.entries(versions.nestjs).map(([name, version]) => `${name}@${version}`);

test("what the real NestJS would have refused a caller by fails the build", async () => {
  const project = createProject();
  const installed = createFolder({ "package.json": {} });
  await npmInstall(installed, ["--ignore-scripts", "--legacy-peer-deps", ...packages]);
  const { code } = transformSync(readFileSync(join(__dirname, "nestjs-program.ts"), "utf8"), {
    jsc: {
      target: "es2022",
      parser: { syntax: "typescript", decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true },
    },
    module: { type: "commonjs" },
  });
  // From inside the project, NestJS finds its peers.
  writeFiles(project, { "app/program.cjs": code });
  renameSync(join(installed, "node_modules"), join(project, "app/node_modules"));

  const fails = (at) => [`fails NESTJS_CHECK_IGNORED ${at}`];
  const warns = (at) => [`warns DECORATOR_IGNORED ${at}`];
  expect(JSON.parse(await sh(project, [process.execPath, "app/program.cjs"]))).toEqual({
    "a guard on a method": fails("Users.user"),
    "a guard on a class": fails("Users"),
    "a guard on a base class": fails("Base"),
    "a guard on a base class's method": fails("Base.inherited"),
    "a guard on a static method": fails("User.find"),
    "a guard in a composed decorator": fails("Users.user"),
    "an interceptor": fails("Users.user"),
    "a pipe on a class": fails("Users"),
    "a pipe on an argument": fails("Users.user"),
    "a pipe in the place of options": fails("Users.me"),
    "a custom parameter": fails("Users.me"),
    "Nest's own parameter": fails("Users.me"),
    "Nest's field resolver": fails("Users.email"),
    "Nest's reference resolver": fails("Users.email"),
    roles: fails("Users.user"),
    "roles on a class": fails("Users"),
    "roles by Reflector": fails("Users.user"),
    "an exception to a global guard": fails("Users.user"),
    "roles in extensions": fails("User.email"),
    "an access directive": fails("User.email"),
    "an access directive on a type": fails("User"),
    "field middleware": fails("User.email"),
    "middleware on Nest's field": fails("User.email"),
    "Nest's subscription filter": fails("Users.user"),
    "a directive of one's own": fails("User.email"),
    "a hidden field": fails("User.email"),
    "a hidden field that was picked": fails("Profile.phone"),
    "a filter": warns("Users.user"),
    "other metadata": warns("Users.user"),
    "roles beside other middleware": fails("Users.user"),
    "another directive": warns("User.email"),
    "Nest's query": warns("Users.email"),
    "a hidden field that was not picked": [],
    "a provider": [],
    "both libraries' decorators": [],
  });
}, 300_000);
