import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";

/**
 * Hands TCP connections to the ports in turn, and tries the next if one refuses. It never sends
 * anything twice, so whatever a replica loses stays lost.
 */
export async function startLoadBalancer(ports: number[]) {
  const sockets = new Set<Socket>();
  let turn = 0;

  function hand(client: Socket, [port, ...others]: number[]) {
    if (port === undefined) return void client.destroy();
    const replica = connect(port, "127.0.0.1");
    const tryNext = () => hand(client, others);
    replica.once("error", tryNext).once("connect", () => {
      replica.off("error", tryNext).on("error", () => client.destroy());
      client.on("close", () => replica.destroy());
      client.pipe(replica).pipe(client);
    });
  }

  const server = createServer((client) => {
    sockets.add(client);
    client.on("error", () => {}).on("close", () => sockets.delete(client));
    const first = turn++ % ports.length;
    hand(client, [...ports.slice(first), ...ports.slice(0, first)]);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    async stop() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), "close");
    },
  };
}
