import { randomUUID } from "node:crypto";
import {
  Arg,
  Authenticated,
  buildSubgraph,
  Ctx,
  Field,
  InputError,
  Mutation,
  ObjectType,
  Resolver,
} from "subgraft/typed";

export interface Storage {
  signUrl(method: "GET" | "PUT", key: string, seconds: number): Promise<string>;
  sizeOf(key: string): Promise<number | undefined>;
}

interface Context {
  userId?: string;
  storage: Storage;
}

@ObjectType()
class UploadTicket {
  @Field(() => String) key!: string;
  @Field(() => String) url!: string;
}

@ObjectType()
class Photo {
  key!: string;

  @Field(() => String)
  url(@Ctx() { storage }: Context): Promise<string> {
    return storage.signUrl("GET", this.key, 600);
  }
}

@Resolver()
class PhotoResolver {
  @Mutation(() => UploadTicket)
  @Authenticated()
  async startUpload(@Ctx() { userId, storage }: Context) {
    const key = `${userId}/${randomUUID()}`;
    return { key, url: await storage.signUrl("PUT", key, 300) };
  }

  @Mutation(() => Photo)
  @Authenticated()
  async addPhoto(@Arg("key", () => String) key: string, @Ctx() { userId, storage }: Context) {
    const isOwn = key.replace(/\/[\da-f-]{36}$/, "") === userId;
    const size = isOwn ? await storage.sizeOf(key) : undefined;
    if (size === undefined || size > 5_000_000)
      throw new InputError([{ path: ["key"], message: "Upload a file of up to 5 MB first." }]);
    return { key }; // Save the key in your database here.
  }
}

export default buildSubgraph({
  name: "photos",
  resolvers: [PhotoResolver],
  access: ({ userId }: Context) => (userId ? {} : null),
  printAccessDirectives: false,
});
