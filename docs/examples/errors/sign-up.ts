import {
  Arg,
  buildSubgraph,
  Ctx,
  Field,
  InputError,
  InputType,
  Int,
  Mutation,
  Resolver,
  Validate,
} from "subgraft/typed";
import { z } from "zod";

const signUpSchema = z.object({
  email: z.string().trim().toLowerCase().pipe(z.email()),
  password: z.string().min(12),
});

@InputType()
@Validate(signUpSchema)
class SignUpInput {
  @Field(() => String) email!: string;
  @Field(() => String) password!: string;
}

@Resolver()
class AccountResolver {
  @Mutation(() => String)
  signUp(@Arg("input", () => SignUpInput) input: SignUpInput, @Ctx("emails") emails: Set<string>) {
    if (emails.has(input.email))
      throw new InputError([{ path: ["input", "email"], message: "Is already in use." }]);
    emails.add(input.email);
    return input.email;
  }

  @Mutation(() => Int)
  invite(@Arg("guests", () => Int) @Validate(z.number().min(1).max(5)) guests: number) {
    return guests;
  }
}

export default buildSubgraph({
  name: "accounts",
  resolvers: [AccountResolver],
  validationErrors: false,
});
