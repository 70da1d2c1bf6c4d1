import {
  buildSubgraph,
  Field,
  ID,
  Int,
  InterfaceObject,
  InterfaceType,
  Key,
  ObjectType,
  Reference,
  ReferenceResolver,
} from "subgraft/typed";

const shelf = [{ __typename: "Book", id: "1", pages: 320 }];

// In the subgraph that owns the interface:
@InterfaceType()
@Key("id")
abstract class Media {
  @Field(() => ID) id!: string;

  @ReferenceResolver()
  static byId(@Reference("id") id: string) {
    return shelf.find((item) => item.id === id);
  }
}

@ObjectType({ implements: Media })
class Book extends Media {
  @Field(() => Int) pages!: number;
}

// In a subgraph that adds a field to every kind of media, and knows none of them:
@ObjectType("Media")
@Key("id")
@InterfaceObject()
class LinkedMedia {
  @Field(() => ID) id!: string;

  @Field(() => String)
  get link(): string {
    return `/media/${this.id}`;
  }
}

export const catalog = buildSubgraph({ name: "catalog", types: [Book] });
export const links = buildSubgraph({ name: "links", types: [LinkedMedia] });
