import {
  buildSubgraph,
  Query,
  Reads,
  Resolver,
  UseMiddleware,
  type MiddlewareFn,
} from "subgraft/typed";

const timing: MiddlewareFn = async ({ info }, next) => {
  const start = performance.now();
  try {
    return await next();
  } finally {
    const ms = (performance.now() - start).toFixed(1);
    console.log(`${info.parentType.name}.${info.fieldName} took ${ms} ms`);
  }
};

const upperCase: MiddlewareFn = async (_data, next) => String(await next()).toUpperCase();

@Resolver()
class Greetings {
  @Query(() => String)
  @UseMiddleware(upperCase)
  greeting() {
    return "Hello";
  }
}

export default buildSubgraph({
  name: "greetings",
  resolvers: [Greetings],
  resolverMiddlewares: [Reads()(timing)],
});
