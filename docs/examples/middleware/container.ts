import {
  buildSubgraph,
  Field,
  ID,
  Injected,
  Key,
  ObjectType,
  Query,
  Reference,
  ReferenceResolver,
  Resolver,
} from "subgraft/typed";

class UserService {
  private readonly users = [{ id: "1", name: "Ada" }];

  all() {
    return this.users;
  }

  withIds(ids: string[]) {
    return this.users.filter((user) => ids.includes(user.id));
  }
}

@ObjectType()
@Key("id")
class User {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;

  @ReferenceResolver({ batch: true })
  static byIds(@Reference("id") ids: string[], @Injected(UserService) service: UserService) {
    return service.withIds(ids);
  }
}

@Resolver()
class UserResolver {
  constructor(private readonly service: UserService) {}

  @Query(() => [User])
  users() {
    return this.service.all();
  }
}

const service = new UserService();
const instances = new Map<unknown, object>([
  [UserService, service],
  [UserResolver, new UserResolver(service)],
]);

export default buildSubgraph({
  name: "accounts",
  resolvers: [UserResolver],
  container: { get: (token) => instances.get(token) },
});
