import {
  buildSubgraph,
  describeDirective,
  Directive,
  Field,
  ID,
  Key,
  ObjectType,
} from "subgraft/typed";

const audit = describeDirective("audit", {
  locations: ["OBJECT"],
  args: { team: { type: () => String } },
});

@ObjectType()
@Key("id")
@Directive('@audit(team: "billing")')
class Invoice {
  @Field(() => ID) id!: string;
}

export default buildSubgraph({
  name: "billing",
  types: [Invoice, audit],
  links: [{ url: "https://example.com/audit/v1.0", import: ["@audit"] }],
  composeDirectives: ["@audit"],
});
