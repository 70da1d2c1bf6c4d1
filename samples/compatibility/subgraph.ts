// The `products` subgraph of Apollo's subgraph compatibility suite.
import {
  Arg,
  buildSubgraph,
  describeDirective,
  Directive,
  Extends,
  External,
  Field,
  Float,
  ID,
  Inaccessible,
  Int,
  InterfaceObject,
  Key,
  ObjectType,
  Override,
  Provides,
  Query,
  Reference,
  ReferenceResolver,
  Requires,
  Resolver,
  Shareable,
  Tag,
} from "subgraft/typed";

@ObjectType()
@Extends()
@Key("email")
class User {
  @Field(() => ID)
  @External()
  email!: string;

  @Field(() => String, { nullable: true })
  @Override("users")
  name?: string;

  @Field(() => Int, { nullable: true })
  @External()
  totalProductsCreated?: number | null;

  @Field(() => Int)
  @External()
  yearsOfEmployment!: number;

  @Field(() => Int, { nullable: true })
  @Requires("totalProductsCreated yearsOfEmployment")
  get averageProductsCreatedPerYear(): number | null {
    const total = this.totalProductsCreated ?? null;
    if (total === null || this.yearsOfEmployment === 0) return null;
    return Math.round(total / this.yearsOfEmployment);
  }

  @ReferenceResolver()
  static byEmail(@Reference("email") email: string): UserRow | undefined {
    return users.find((user) => user.email === email);
  }
}

type UserRow = Omit<User, "averageProductsCreatedPerYear">;

@ObjectType()
class ProductVariation {
  @Field(() => ID)
  id!: string;
}

@ObjectType()
@Shareable()
class ProductDimension {
  @Field(() => String, { nullable: true })
  size?: string;

  @Field(() => Float, { nullable: true })
  weight?: number;

  @Field(() => String, { nullable: true })
  @Inaccessible()
  unit?: string;
}

@ObjectType()
class CaseStudy {
  @Field(() => ID)
  caseNumber!: string;

  @Field(() => String, { nullable: true })
  description?: string;
}

@ObjectType()
@Key("study { caseNumber }")
class ProductResearch {
  @Field(() => CaseStudy)
  study!: CaseStudy;

  @Field(() => String, { nullable: true })
  outcome?: string;

  @ReferenceResolver()
  static byCase(@Reference("study.caseNumber") caseNumber: string): ProductResearch | undefined {
    return research.find(({ study }) => study.caseNumber === caseNumber);
  }
}

@ObjectType()
@Key("id")
@Key("sku package")
@Key("sku variation { id }")
@Directive("@custom")
class Product {
  @Field(() => ID)
  id!: string;

  @Field(() => String, { nullable: true })
  sku?: string;

  @Field(() => String, { nullable: true })
  package?: string;

  @Field(() => ProductVariation, { nullable: true })
  variation?: ProductVariation;

  @Field(() => ProductDimension, { nullable: true })
  dimensions?: ProductDimension;

  @Field(() => User, { nullable: true })
  @Provides("totalProductsCreated")
  createdBy?: UserRow;

  @Field(() => String, { nullable: true })
  @Tag("internal")
  notes?: string;

  @Field(() => [ProductResearch])
  research!: ProductResearch[];

  @ReferenceResolver()
  static byId(@Reference("id") id: string): Product | undefined {
    return products.find((product) => product.id === id);
  }

  @ReferenceResolver()
  static byPackage(
    @Reference("sku") sku: string,
    @Reference("package") name: string,
  ): Product | undefined {
    return products.find((product) => product.sku === sku && product.package === name);
  }

  @ReferenceResolver()
  static byVariation(
    @Reference("sku") sku: string,
    @Reference("variation.id") id: string,
  ): Product | undefined {
    return products.find((product) => product.sku === sku && product.variation?.id === id);
  }
}

@ObjectType()
@Key("sku package")
class DeprecatedProduct {
  @Field(() => String)
  sku!: string;

  @Field(() => String)
  package!: string;

  @Field(() => String, { nullable: true })
  reason?: string;

  @Field(() => User, { nullable: true })
  createdBy?: UserRow;

  @ReferenceResolver()
  static byPackage(
    @Reference("sku") sku: string,
    @Reference("package") name: string,
  ): DeprecatedProduct | undefined {
    return deprecatedProducts.find((product) => product.sku === sku && product.package === name);
  }
}

@ObjectType()
@Key("id")
@InterfaceObject()
class Inventory {
  @Field(() => ID)
  id!: string;

  @Field(() => [DeprecatedProduct])
  deprecatedProducts!: DeprecatedProduct[];

  @ReferenceResolver()
  static byId(@Reference("id") id: string): Inventory | undefined {
    return inventories.find((inventory) => inventory.id === id);
  }
}

@Resolver()
class ProductResolver {
  @Query(() => Product, { nullable: true })
  product(@Arg("id", () => ID) id: string): Product | undefined {
    return Product.byId(id);
  }

  @Query(() => DeprecatedProduct, {
    nullable: true,
    deprecationReason: "Use product query instead",
  })
  deprecatedProduct(
    @Arg("sku", () => String) sku: string,
    @Arg("package", () => String) name: string,
  ): DeprecatedProduct | undefined {
    return DeprecatedProduct.byPackage(sku, name);
  }
}

const jane: UserRow = {
  email: "support@apollographql.com",
  name: "Jane Smith",
  totalProductsCreated: 1337,
  yearsOfEmployment: 10,
};
const users = [jane];

const federationStudy: ProductResearch = {
  study: { caseNumber: "1234", description: "Federation Study" },
};
const studioStudy: ProductResearch = { study: { caseNumber: "1235", description: "Studio Study" } };
const research = [federationStudy, studioStudy];

const dimensions: ProductDimension = { size: "small", weight: 1, unit: "kg" };

const products: Product[] = [
  {
    id: "apollo-federation",
    sku: "federation",
    package: "@apollo/federation",
    variation: { id: "OSS" },
    dimensions,
    createdBy: jane,
    research: [federationStudy],
  },
  {
    id: "apollo-studio",
    sku: "studio",
    package: "",
    variation: { id: "platform" },
    dimensions,
    createdBy: jane,
    research: [studioStudy],
  },
];

const deprecatedProducts: DeprecatedProduct[] = [
  {
    sku: "apollo-federation-v1",
    package: "@apollo/federation-v1",
    reason: "Migrate to Federation V2",
    createdBy: jane,
  },
];

const inventories: Inventory[] = [{ id: "apollo-oss", deprecatedProducts }];

export default buildSubgraph({
  name: "products",
  resolvers: [ProductResolver],
  types: [Inventory, describeDirective("custom", { locations: ["OBJECT"] })],
  links: [{ url: "https://myspecs.dev/myCustomDirective/v1.0", import: ["@custom"] }],
  composeDirectives: ["@custom"],
  strict: true,
});
