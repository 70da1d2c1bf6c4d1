import { buildSubgraph } from "subgraft";
import { Author } from "./author.js";

export default buildSubgraph({ name: "library", types: [Author] });
