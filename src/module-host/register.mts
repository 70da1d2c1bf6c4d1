// `node --import subgraft/register` runs TypeScript as `dev` and `build` compile it.
import { Loader } from "./loader/loader.mjs";

process.setSourceMapsEnabled(true);
new Loader(() => {});
