import {
  buildSubgraph,
  Ctx,
  Field,
  ID,
  Key,
  ObjectType,
  Reads,
  Reference,
  ReferenceResolver,
  Selected,
  type MiddlewareFn,
  type Selection,
} from "subgraft/typed";

interface Context {
  findAuthors(ids: string[], columns: Selection["properties"]): Promise<Author[]>;
  log(line: string): void;
}

@ObjectType()
@Key("id")
class Author {
  @Field(() => ID) id!: string;
  @Field(() => String) biography!: string;
  first!: string;
  last!: string;

  @Field(() => String)
  @Reads("first", "last")
  get name(): string {
    return `${this.first} ${this.last}`;
  }

  @ReferenceResolver({ batch: true })
  static byIds(
    @Reference("id") ids: string[],
    @Selected() selected: Selection,
    @Ctx() db: Context,
  ) {
    return db.findAuthors(ids, selected.properties);
  }
}

const logCalls: MiddlewareFn<Context> = ({ context, info }, next) => {
  context.log(info.fieldName);
  return next();
};

export default buildSubgraph({
  name: "authors",
  types: [Author],
  resolverMiddlewares: [Reads()(logCalls)],
});
