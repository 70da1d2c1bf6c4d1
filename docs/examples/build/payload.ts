import {
  Arg,
  buildSubgraph,
  Ctx,
  describeQuery,
  Field,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from "subgraft/typed";

interface Context {
  notes: string[];
}

const query = describeQuery();

@ObjectType()
class AddNotePayload {
  @Field(() => String) note!: string;
  @Field(() => query) query!: object;
}

@Resolver()
class Notes {
  @Query(() => [String])
  notes(@Ctx() { notes }: Context): string[] {
    return notes;
  }

  @Mutation(() => AddNotePayload)
  addNote(@Arg("note", () => String) note: string, @Ctx() { notes }: Context): AddNotePayload {
    notes.push(note);
    return { note, query: {} };
  }
}

export default buildSubgraph({ name: "notes", resolvers: [Notes] });
