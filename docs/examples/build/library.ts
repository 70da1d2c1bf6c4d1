import { buildSubgraph } from "subgraft/typed";
import { Author } from "./author.js";

export default buildSubgraph({ name: "library", types: [Author] });
