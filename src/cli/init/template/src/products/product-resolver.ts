import {
  Arg,
  ID,
  PageArgs,
  pageRows,
  Query,
  Reference,
  ReferenceResolver,
  Resolver,
  type PageOf,
} from "subgraft/typed";
import { Product, ProductConnection } from "./product.js";

/** Stands in for your database. */
const products: Product[] = [
  { id: "1", name: "Pruning shears", priceCents: 2400 },
  { id: "2", name: "Grafting knife", priceCents: 1850 },
];

@Resolver(() => Product)
export class ProductResolver {
  @Query(() => [Product])
  products(): Product[] {
    return products;
  }

  /** With a database, return `findPage` of subgraft/drizzle, kysely, prisma or typeorm. */
  @Query(() => ProductConnection)
  catalog(@PageArgs() page: PageOf<typeof ProductConnection>): Product[] {
    return pageRows(products, page);
  }

  @Query(() => Product, { nullable: true })
  product(@Arg("id", () => ID) id: string): Product | undefined {
    return products.find((product) => product.id === id);
  }

  /** Gets all the products that another subgraph refers to, in one call. Any order will do. */
  @ReferenceResolver({ batch: true })
  byIds(@Reference("id") ids: string[]): Product[] {
    return products.filter((product) => ids.includes(product.id));
  }
}
