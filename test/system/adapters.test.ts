import { execFile } from "node:child_process";
import { promisify } from "node:util";

test.concurrent.each(["direct", "apollo"])(
  "Lambda adapters and Fastify's inject get their answers on the %s route, and nothing fails later",
  async (route) => {
    const args = ["--import", "tsx", `${__dirname}/adapters-process.ts`, route];
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args);
    const answers = {
      small: [200, { product: { name: "Prödüct 1" } }],
      invalid: [400, null],
      large: [200, { _entities: Array.from({ length: 5000 }, (_, id) => ({ id: String(id) })) }],
      aborted: false,
      stream: ':\n\nevent: next\ndata: {"data":{"event":"one"}}\n\nevent: complete\ndata: \n\n',
    };
    expect(JSON.parse(stdout)).toEqual({
      "serverless-http": answers,
      "@fastify/aws-lambda": answers,
      "hono/aws-lambda": answers,
      inject: answers,
    });
    expect(stderr).toBe("");
  },
);
