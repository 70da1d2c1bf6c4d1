import type { ServerOptions } from "subgraft/server";

export function optionsFor<User>(
  findUser: (token: unknown) => User | undefined,
): ServerOptions<{ user: User | undefined }> {
  return {
    gatewaySecret: process.env.GATEWAY_SECRET,
    context: ({ req, connectionParams }) => ({
      user: findUser(req.headers.authorization ?? connectionParams?.authorization),
    }),
  };
}
