import { MinLength } from "class-validator";
import {
  applyPatch,
  Arg,
  buildSubgraph,
  Ctx,
  Field,
  InputType,
  Mutation,
  ObjectType,
  Omittable,
  Resolver,
} from "subgraft/typed";

@ObjectType()
class Profile {
  @Field(() => String) name!: string;
  @Field(() => String, { nullable: true }) bio!: string | null;
}

@InputType()
class ProfilePatch {
  @Field(() => String) @Omittable() @MinLength(2) name?: string;
  @Field(() => String, { nullable: true }) bio?: string | null;
}

@Resolver()
class ProfileResolver {
  @Mutation(() => Profile)
  updateProfile(@Arg("patch", () => ProfilePatch) patch: ProfilePatch, @Ctx("me") me: Profile) {
    return applyPatch(me, patch);
  }
}

export default buildSubgraph({ name: "profiles", resolvers: [ProfileResolver] });
