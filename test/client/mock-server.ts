import { once } from "node:events";
import { createServer } from "node:http";

const servers = [];
afterAll(() => {
  for (const { server, sockets } of servers) {
    server.close();
    sockets.forEach((socket) => socket.destroy());
  }
});

/** An HTTP server on loopback that answers as the test says. */
export async function mockServer(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket));
  servers.push({ server, sockets });
  await once(server, "listening");
  return { server, sockets, url: `http://127.0.0.1:${server.address().port}/graphql` };
}

/** A `fetch` that keeps the bodies that it sends. */
export function recordingFetch() {
  const bodies = [];
  const record = (url, init) => {
    bodies.push(JSON.parse(init.body));
    return fetch(url, init);
  };
  return { bodies, fetch: record };
}

export const failureOf = (promise) =>
  promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, but got ${JSON.stringify(value)}`)),
    (error) => error,
  );
