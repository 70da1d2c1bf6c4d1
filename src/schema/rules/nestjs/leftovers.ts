// A class that moved from NestJS may keep decorators that nothing here acts on. One that could have
// refused a caller is an error, and the rest are warnings.
import { lineageOf, type Class } from "../../../common/classes";
import { getOrAdd } from "../../../common/maps";
import type { UserResolver } from "../../../model/user-resolvers";
import type { Draft } from "../../draft";
import { readParameters, sourceOfMapped } from "../../type-graphql/reader";
import { classesOf } from "../classes-of";
import type { Rule } from "../rule";
import {
  isNestInstalled,
  loadStored,
  readLeftovers,
  type EnhancerName,
  type Leftover,
} from "./read-leftovers";
import { reportNestCheck } from "./report";

const replacements: Record<EnhancerName, string> = {
  UseGuards: "Replace it with @Authorized, an access directive or @UseMiddleware.",
  UseInterceptors: "Replace it with @UseMiddleware.",
  UsePipes: "Remove it if it is a ValidationPipe, as class-validator is on. Else use @Validate.",
  UseFilters: "Replace it with @UseMiddleware, or the server's formatError.",
  UseFieldMiddleware: "Replace it with @UseMiddleware.",
  "ResolveField({ middleware })": "Replace it with @FieldResolver and @UseMiddleware.",
  "Field({ middleware })": "Replace it with @UseMiddleware.",
  "Subscription({ filter, resolve })": "Give type-graphql's @Subscription the filter.",
  HideField: "Remove the property's @Field.",
};

const accessWord =
  /^(roles?|permissions?|privileges?|scopes|polic(y|ies)|auth(ori[sz]\w+|enticat\w+)?|abilit(y|ies)|guards?|acl|rbac|casl|access|admin|public|anonymous|throttler|inaccessible)$/i;

/** Whether a name is one that is given to what a guard reads. */
function isAboutAccess(name: string): boolean {
  const words = name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/);
  // `Reflector.createDecorator`, which NestJS's guide uses for roles, makes up a hexadecimal name.
  return /^[\da-f]{21}$/.test(name) || words.some((word) => accessWord.test(word));
}

interface Finding {
  readonly text: string;
  readonly mayRefuse: boolean;
}

export const nestLeftovers: Rule = (draft, problems) => {
  loadStored();
  const used = usedProperties(draft);
  for (const target of classesOf(draft)) {
    const properties = used.get(target) ?? new Set();
    const source = sourceOfMapped(target) ?? target;
    for (const leftover of readLeftovers(target, source, properties)) {
      const { property } = leftover;
      const coordinate = property === undefined ? source.name : `${source.name}.${property}`;
      const found = judge(leftover, target, properties.has(property ?? ""), draft);
      if (!found) continue;
      const message = `${coordinate} has ${found.text}`;
      if (found.mayRefuse) reportNestCheck(draft, problems, { coordinate }, message);
      else problems.warn("DECORATOR_IGNORED", { coordinate }, message);
    }
  }
};

function judge(it: Leftover, target: Class, isUsed: boolean, draft: Draft): Finding | undefined {
  switch (it.kind) {
    case "enhancer":
      return {
        text: `NestJS's @${it.name}, which has no effect here. ${replacements[it.name]}`,
        mayRefuse: it.name !== "UseFilters",
      };
    case "parameter": {
      if (it.mayRefuse) {
        const text = `a pipe or a custom decorator of NestJS's on parameter ${it.index + 1}, which never runs here. Use type-graphql's createParameterDecorator, or @Arg with @Validate.`;
        return { text, mayRefuse: true };
      }
      const isFilled = readParameters(target, it.property!).some(({ index }) => index === it.index);
      const text = `a decorator of NestJS's on parameter ${it.index + 1}, so it is undefined. Use type-graphql's @Arg, @Args, @Root, @Ctx or @Info.`;
      return isUsed && !isFilled ? { text, mayRefuse: true } : undefined;
    }
    case "resolver": {
      if (isUsed) return undefined;
      const text = it.isRoot
        ? "NestJS's @Query, @Mutation or @Subscription, so it is not in the schema. Import that from type-graphql."
        : "NestJS's @ResolveField or @ResolveReference, so it is never called, and values are served without it. Use @FieldResolver or @ReferenceResolver.";
      return { text, mayRefuse: !it.isRoot };
    }
    case "directive":
      return judgeDirective(it.text, target, it.property, draft);
    case "metadata": {
      const isAccess = isAboutAccess(it.key);
      // Many libraries keep metadata on a class, and few but NestJS on a method's function.
      if (!isAccess && it.name === "SetMetadata" && it.property === undefined) return undefined;
      if (!isNestInstalled()) return undefined;
      return {
        text: `the metadata "${it.key}", as from NestJS's @${it.name}. The guards that read it there, global ones too, do not run here. Use @Authorized, an access directive or middleware, and remove it.`,
        mayRefuse: isAccess,
      };
    }
  }
}

function judgeDirective(
  text: string,
  target: Class,
  property: string | undefined,
  { declarations, contributions, config: { sdlNames } }: Draft,
): Finding | undefined {
  const name = sdlNames.nameOf({ text });
  const types = declarations.filter((it) => it.class && lineageOf(it.class).includes(target));
  const members = [
    ...types.flatMap((it) => [...it.members.values()]),
    ...contributions.flatMap(({ fields }) => fields.filter((it) => it.declaredIn === target)),
  ];
  const hasOwn = (property ? members.filter((it) => it.property === property) : types).some((it) =>
    it.annotations.some((own) =>
      name ? sdlNames.nameOf(own) === name : "text" in own && own.text === text,
    ),
  );
  if (hasOwn) return undefined;
  return {
    text: `NestJS's @Directive(${JSON.stringify(text)}), which is left out of the schema. Import Directive from type-graphql.`,
    // A directive that is not federation's was applied by the app's own code, which may refuse.
    mayRefuse: name ? isAboutAccess(name) : !/^@?(deprecated|cacheControl)\b/.test(text),
  };
}

/** For each class, the properties and methods that the schema uses. */
function usedProperties({ declarations, contributions }: Draft): Map<Class, Set<string>> {
  const used = new Map<Class, Set<string>>();
  const add = (target: Class | undefined, property: string | undefined): void => {
    for (const owner of target && property ? lineageOf(target) : [])
      getOrAdd(used, owner, () => new Set()).add(property!);
  };
  const addMethod = ({ userResolver: it }: { userResolver?: UserResolver }): void => {
    if (it && it.kind !== "function") add(it.class, it.method);
  };
  for (const type of declarations) {
    for (const member of type.members.values()) add(type.class, member.property);
    type.referenceResolvers.forEach(addMethod);
  }
  for (const { fields, referenceResolvers } of contributions)
    [...fields, ...referenceResolvers].forEach(addMethod);
  return used;
}
