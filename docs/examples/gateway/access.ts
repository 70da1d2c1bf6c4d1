import { type Gateway, serveGateway, type Supergraph } from "subgraft/supergraph";

type UserOf = (token: unknown) => { scopes: string[] } | undefined;

export async function serveWithAccess(supergraph: Supergraph, userOf: UserOf): Promise<Gateway> {
  const gateway = await serveGateway(supergraph, {
    access: ({ req, connectionParams }) => {
      const user = userOf(req.headers.authorization ?? connectionParams?.authorization);
      return user ? { scopes: user.scopes } : null;
    },
  });
  return gateway;
}
