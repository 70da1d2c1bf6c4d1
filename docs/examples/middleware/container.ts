import {
  buildSubgraph,
  Field,
  ID,
  Injected,
  Key,
  ObjectType,
  Query,
  Reads,
  Reference,
  ReferenceResolver,
  Resolver,
  type MiddlewareInterface,
  type NextFn,
  type ResolverData,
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

class CallLog implements MiddlewareInterface {
  constructor(private readonly logger: Pick<Console, "log">) {}

  use({ info }: ResolverData, next: NextFn) {
    this.logger.log(info.fieldName);
    return next();
  }
}

const service = new UserService();
const instances = new Map<unknown, object>([
  [UserService, service],
  [UserResolver, new UserResolver(service)],
  [CallLog, new CallLog(console)],
]);

export default buildSubgraph({
  name: "accounts",
  resolvers: [UserResolver],
  resolverMiddlewares: [Reads()(CallLog)],
  container: { get: (token) => instances.get(token) },
});
