// The shop as a subgraph module, for `subgraft build`.
import "reflect-metadata";
import { Length, Max, Min } from "class-validator";
import * as subgraft from "subgraft";
import * as typeGraphql from "type-graphql";
import { contextOf } from "../shop/data.mjs";
import { buildShop } from "./subgraft-shop.mjs";

export default buildShop({ Length, Max, Min, ...typeGraphql, ...subgraft });

export const serverOptions = { context: ({ req }) => contextOf(req.headers) };
