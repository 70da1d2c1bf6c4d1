import { collect, connect, post, request, routes, serve } from "./clients";
import { shop } from "./shop";

const query = { query: "{ user }" };

test.each(Object.entries(routes))("each secret opens the %s route", async (_name, send) => {
  const context = () => ({ user: "ann" });
  const { url } = await serve(shop(), { gatewaySecret: ["old", "newer"], context });
  for (const secret of ["old", "newer"]) {
    expect(await send(url, query, { "x-gateway-secret": secret })).toEqual({
      data: { user: "ann" },
    });
  }
});

test.each([undefined, "", "sesam", "sesamE", "sesame!", "sesame, sesame"])(
  "%j opens nothing, and no user code runs",
  async (secret) => {
    const context = jest.fn();
    const { url } = await serve(shop(), { gatewaySecret: "sesame", context });
    const headers = secret === undefined ? {} : { "x-gateway-secret": secret };
    for (const { status, body } of [
      await post(url, "{ _service { sdl } }", headers),
      await post(url, query, { ...headers, "apollo-federation-include-trace": "ftv1" }),
      await request(`${url}?query={user}`, { headers }),
    ]) {
      expect([status, body.errors[0].extensions.code]).toEqual([401, "UNAUTHENTICATED"]);
    }
    await expect(collect(connect(url, { headers }), query)).rejects.toMatchObject({
      message: expect.stringContaining("401"),
    });
    expect(context).not.toHaveBeenCalled();
  },
);

test("the header can be renamed, and /health needs no secret", async () => {
  const options = { gatewaySecret: "sesame", gatewaySecretHeader: "Router-Authorization" };
  const { url } = await serve(shop(), options);
  expect((await post(url, query, { "router-authorization": "sesame" })).status).toBe(200);
  expect((await post(url, query, { "x-gateway-secret": "sesame" })).status).toBe(401);
  expect((await request(new URL("/health", url))).status).toBe(200);
});
