import { lineageOf, type Class } from "../../common/classes";
import { getOrAdd } from "../../common/maps";
import { isComposite, rootTypeNames } from "../../model/declarations";
import { decorationsOf, type DecoratorTarget } from "../../model/decorations";
import { directiveSpecs } from "../../model/directives";
import type { Draft } from "../draft";
import { elementsOf } from "../elements";
import { isMappedClass, isResolverClass } from "../type-graphql/reader";
import { argsParametersOf, classesOf } from "./classes-of";
import type { Rule } from "./rule";

type Stray = [use: DecoratorTarget, decorator: string, reason: string];

const reasons = {
  "@RowGuard":
    "which is not the class of a type that has rows. Move it to the class of an object type or interface.",
  "@BatchResolver":
    "which is not a method of a resolver class. Move it to a class with @Resolver(() => TheType), and do not make it static.",
  "@ForeignKey":
    "which is not a field of an object type. Put it beside the @Field of the entity that it fills.",
  "@Roots":
    "which is not a batch resolver. Give the method @BatchResolver, in place of @FieldResolver.",
  "@PageArgs": "which is a reference resolver, and so has no arguments. Remove it.",
  "@Reference": "which is not a reference resolver. Add @ReferenceResolver() to the method.",
  "@ReferenceResolver": "which is not static. Make it static, or move it to a @Resolver class.",
};

/** Reports decorators that apply to nothing in the schema, since one may be a guard. */
export const strayDecorators: Rule = (draft, problems) => {
  const attached = attachedAnnotations(draft);
  const resolverLineages = new Set(
    draft.config.resolvers?.filter(isResolverClass).flatMap(lineageOf),
  );
  const rowClasses = new Set(
    draft.declarations.flatMap((it) =>
      it.class && isComposite(it) && !rootTypeNames.includes(it.name) ? lineageOf(it.class) : [],
    ),
  );
  const filled = filledProperties(draft);

  function* straysOf(target: Class): Iterable<Stray> {
    const { directives, rowGuards, parameters, referenceResolvers, batchResolvers, foreignKeys } =
      decorationsOf(target);
    for (const use of directives)
      if (!attached.has(use))
        yield [use, directiveSpecs[use.name].decorator, whyStray(use, target)];
    for (const use of rowGuards)
      if (use.property !== undefined || !rowClasses.has(target)) yield stray(use, "@RowGuard");
    for (const use of batchResolvers)
      if (use.isStatic || !isResolverClass(target)) yield stray(use, "@BatchResolver");
    for (const use of foreignKeys)
      if (use.isStatic || !filled.get(target)?.has(use.property)) yield stray(use, "@ForeignKey");
    for (const use of parameters) {
      const { kind } = use.parameter;
      const isBatch = batchResolvers.some((it) => it.property === use.property);
      const isReference = referenceResolvers.some((it) => it.property === use.property);
      if (kind === "roots" && !isBatch) yield stray(use, "@Roots");
      if (kind === "page" && isReference) yield stray(use, "@PageArgs");
      if (kind === "reference" && !isReference) yield stray(use, "@Reference");
    }
    if (resolverLineages.has(target) || isResolverClass(target)) return;
    for (const use of referenceResolvers) if (!use.isStatic) yield stray(use, "@ReferenceResolver");
  }

  for (const target of classesOf(draft).filter((it) => !isMappedClass(it))) {
    for (const [use, decorator, reason] of straysOf(target)) {
      const coordinate =
        use.property === undefined ? target.name : `${target.name}.${use.property}`;
      const message = `${decorator} is on ${coordinate}, ${reason}`;
      problems.report("DECORATOR_OUTSIDE_SCHEMA", { coordinate }, message, use);
    }
  }
};

function stray(use: DecoratorTarget, decorator: keyof typeof reasons): Stray {
  return [use, decorator, reasons[decorator]];
}

function attachedAnnotations(draft: Draft): Set<object> {
  const holders = [
    ...elementsOf(draft.declarations).map(({ element }) => element),
    ...draft.contributions.flatMap(({ fields }) => fields).flatMap((it) => [it, ...it.args]),
    ...argsParametersOf(draft),
  ];
  return new Set(holders.flatMap<object>((it) => it.annotations));
}

/** For each class, the properties that a foreign key or a resolver fills, in its type or a subclass's. */
function filledProperties({ declarations }: Draft): Map<Class, Set<string | undefined>> {
  const filled = new Map<Class, Set<string | undefined>>();
  for (const type of declarations) {
    if (!isComposite(type) || !type.class) continue;
    for (const owner of lineageOf(type.class)) {
      const properties = getOrAdd(filled, owner, () => new Set());
      for (const { property, foreignKey, userResolver } of type.members.values())
        if (foreignKey ?? userResolver) properties.add(property);
    }
  }
  return filled;
}

function whyStray({ property, isStatic, parameterIndex }: DecoratorTarget, target: Class): string {
  if (parameterIndex !== undefined)
    return "on a parameter that is not an argument in the schema. Add @Arg to it.";
  if (isStatic) return "which is static, and so is no field. Move it to the class or to a field.";
  if (!isResolverClass(target)) {
    return property === undefined
      ? "which is not a type in the schema. Add @ObjectType() to the class."
      : "which is not a field in the schema. Add @Field() to it.";
  }
  return property === undefined
    ? "which is a resolver class and not a type. Move it to the type's class or to each method; for Query itself, use describeQuery()."
    : "which is not a field in the schema. Add @Query, @Mutation or @FieldResolver to it, or move the decorator.";
}
