// `node --import subgraft/register` runs TypeScript as `dev` and `build` compile it.
import { ModuleLoader } from "./loader/loader.mjs";

process.setSourceMapsEnabled(true);
new ModuleLoader(() => {});
