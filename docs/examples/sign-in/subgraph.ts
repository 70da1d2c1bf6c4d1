import type { ServerOptions } from "subgraft/server";
import {
  Arg,
  Authenticated,
  buildSubgraph,
  Ctx,
  Field,
  ID,
  Int,
  ObjectType,
  Query,
  Reads,
  RequiresScopes,
  Resolver,
  RowGuard,
} from "subgraft/typed";
import { verifyToken, type Viewer } from "./tokens.js";

interface Context {
  viewer: Viewer | undefined;
}

export const serverOptions: ServerOptions<Context> = {
  context: async ({ req, connectionParams }) => ({
    viewer: await verifyToken(req.headers.authorization ?? connectionParams?.authorization),
  }),
};

@ObjectType()
@RowGuard((notes: Note[], { viewer }: Context) => notes.map((note) => note.ownerId === viewer?.id))
@Reads("ownerId")
class Note {
  @Field(() => ID) id!: string;
  @Field(() => String) text!: string;
  ownerId!: string;
}

const notes: Note[] = [
  { id: "1", text: "Buy tape", ownerId: "ada" },
  { id: "2", text: "Call Ada", ownerId: "ben" },
];

@Resolver()
class NoteResolver {
  @Query(() => [Note], { nullable: true })
  @Authenticated()
  myNotes(@Ctx() { viewer }: Context) {
    return notes.filter((note) => note.ownerId === viewer!.id);
  }

  @Query(() => Int, { nullable: true })
  @RequiresScopes([["admin"]])
  noteCount() {
    return notes.length;
  }

  @Query(() => Note, { nullable: true })
  note(@Arg("id", () => ID) id: string) {
    return notes.find((note) => note.id === id);
  }
}

export default buildSubgraph({
  name: "notes",
  resolvers: [NoteResolver],
  access: ({ viewer }: Context) => (viewer ? { scopes: viewer.scopes } : null),
  printAccessDirectives: false,
  strict: true,
});
