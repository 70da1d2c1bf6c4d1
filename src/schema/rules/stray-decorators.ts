import { isComposite, rootTypeNames, type Annotation } from "../../model/declarations";
import { decorationsOf, type DecoratorTarget } from "../../model/decorations";
import { directiveSpecs } from "../../model/directives";
import { lineageOf, type Class } from "../../common/classes";
import type { Draft } from "../draft";
import { elementsOf } from "../elements";
import { isMappedClass, isResolverClass } from "../type-graphql/reader";
import { argsParametersOf, classesOf } from "./classes-of";
import type { Rule } from "./rule";

/** Reports decorators that apply to nothing in the schema, since one may be a guard. */
export const strayDecorators: Rule = (draft, problems) => {
  const attached = new Set<Annotation>(
    elementsOf(draft.declarations).flatMap(({ element }) => element.annotations),
  );
  for (const field of draft.contributions.flatMap(({ fields }) => fields)) {
    for (const element of [field, ...field.args])
      for (const annotation of element.annotations) attached.add(annotation);
  }
  for (const { annotations } of argsParametersOf(draft))
    for (const annotation of annotations) attached.add(annotation as Annotation);
  const resolverLineages = new Set(
    draft.config.resolvers?.filter(isResolverClass).flatMap(lineageOf),
  );
  const rowClasses = new Set(
    draft.declarations.flatMap((it) =>
      it.class && isComposite(it) && !rootTypeNames.includes(it.name) ? lineageOf(it.class) : [],
    ),
  );
  const filled = filledProperties(draft);
  for (const target of classesOf(draft).filter((it) => !isMappedClass(it))) {
    const { directives, parameters, referenceResolvers, batchResolvers, foreignKeys } =
      decorationsOf(target);
    const report = (decorated: DecoratorTarget, decorator: string, error: string): void => {
      const coordinate =
        decorated.property === undefined ? target.name : `${target.name}.${decorated.property}`;
      problems.report(
        "DECORATOR_OUTSIDE_SCHEMA",
        { coordinate },
        `${decorator} is on ${coordinate}, ${error}`,
        decorated,
      );
    };
    for (const use of directives)
      if (!attached.has(use))
        report(use, directiveSpecs[use.name].decorator, whyStray(use, target));
    for (const use of decorationsOf(target).rowGuards) {
      if (use.property !== undefined || !rowClasses.has(target))
        report(
          use,
          "@RowGuard",
          "which is not the class of a type that has rows. Move it to the class of an object type or interface.",
        );
    }
    for (const use of batchResolvers) {
      if (use.isStatic || !isResolverClass(target))
        report(
          use,
          "@BatchResolver",
          "which is not a method of a resolver class. Move it to a class with @Resolver(() => TheType), and do not make it static.",
        );
    }
    for (const use of foreignKeys) {
      const { property, isStatic } = use;
      if (isStatic || !filled.get(target)?.has(property))
        report(
          use,
          "@ForeignKey",
          "which is not a field of an object type. Put it beside the @Field of the entity that it fills.",
        );
    }
    for (const use of parameters) {
      if (
        use.parameter.kind === "roots" &&
        !batchResolvers.some((it) => it.property === use.property)
      )
        report(
          use,
          "@Roots",
          "which is not a batch resolver. Give the method @BatchResolver, in place of @FieldResolver.",
        );
      if (
        use.parameter.kind === "page" &&
        referenceResolvers.some((it) => it.property === use.property)
      )
        report(
          use,
          "@PageArgs",
          "which is a reference resolver, and so has no arguments. Remove it.",
        );
      if (
        use.parameter.kind !== "reference" ||
        referenceResolvers.some((it) => it.property === use.property)
      )
        continue;
      report(
        use,
        "@Reference",
        "which is not a reference resolver. Add @ReferenceResolver() to the method.",
      );
    }
    for (const use of referenceResolvers) {
      if (!use.isStatic && !resolverLineages.has(target) && !isResolverClass(target))
        report(
          use,
          "@ReferenceResolver",
          "which is not static. Make it static, or move it to a @Resolver class.",
        );
    }
  }
};

/** For each class, the properties that a foreign key or a resolver fills, in its type or a subclass's. */
function filledProperties({ declarations }: Draft): Map<Class, Set<string | undefined>> {
  const filled = new Map<Class, Set<string | undefined>>();
  for (const type of declarations) {
    if (!isComposite(type) || !type.class) continue;
    for (const owner of lineageOf(type.class)) {
      const properties = filled.get(owner) ?? new Set();
      for (const { property, foreignKey, userResolver } of type.members.values())
        if (foreignKey ?? userResolver) properties.add(property);
      filled.set(owner, properties);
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
