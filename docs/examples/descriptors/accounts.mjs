import { buildSubgraph, describeEnum, describeObject, describeQuery, ID } from "subgraft/typed";

const rows = [{ id: "1", full_name: "Ada", role: "ADMIN" }];

const role = describeEnum("Role").value("ADMIN").value("MEMBER");

const user = describeObject("User")
  .key("id")
  .field("id", { type: () => ID })
  .field("name", { type: () => String, property: "full_name" })
  .field("role", { type: () => role })
  .resolveReference((users) => rows.filter((row) => users.some(({ id }) => id === row.id)), {
    batch: true,
  });

const query = describeQuery().field("users", {
  type: () => [user],
  args: { role: { type: () => role } },
  resolve: (_root, args) => rows.filter((row) => row.role === args.role),
});

export default buildSubgraph({ name: "accounts", types: [query] });
