// The floors' server: each operation is written by hand, and chosen by its name.
import { once } from "node:events";
import { createServer } from "node:http";

export async function serveByHand(operations, contextOf) {
  async function answer(text, headers) {
    try {
      const { operationName, variables } = JSON.parse(text);
      return { data: await operations[operationName](variables, contextOf(headers)) };
    } catch (error) {
      return { errors: [{ message: error.message }] };
    }
  }

  const server = createServer((request, response) => {
    const chunks = [];
    request.on("data", (chunk) => chunks.push(chunk));
    request.on("end", async () => {
      const reply = await answer(Buffer.concat(chunks).toString(), request.headers);
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify(reply));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${server.address().port}/`;
}
