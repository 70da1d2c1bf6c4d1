import {
  copyMember,
  type Annotation,
  type Member,
  type TypeDeclaration,
} from "../../model/declarations";
import { directiveSpecs } from "../../model/directives";
import type { Spelling } from "../spelling";

/** What a type takes from its base class and its interfaces. */
export class Inheritance {
  constructor(
    private readonly spelling: Spelling,
    private readonly keysPassDown: boolean,
  ) {}

  inherit(
    type: TypeDeclaration,
    base: TypeDeclaration | undefined,
    interfaces: readonly TypeDeclaration[],
  ): void {
    const members = new Map<string, Member>();
    for (const member of base?.members.values() ?? []) members.set(member.name, copyMember(member));
    // A base class that implements an interface too has the last word on that interface's fields.
    const added = interfaces.filter((it) => it !== base && !base?.related.includes(it));
    for (const member of [...added, type].flatMap((it) => [...it.members.values()])) {
      this.setMember(members, { ...copyMember(member), simple: member.simple ?? type.simple });
    }
    type.members = members;

    const implemented = [...interfaces, ...(base?.related ?? [])];
    type.related = [...new Set([...implemented, ...implemented.flatMap((it) => it.related)])];
    const passesDown = (annotation: Annotation): boolean =>
      this.spelling.nameOf(annotation) === "key"
        ? this.keysPassDown
        : this.restrictsAccess(annotation);
    const fromInterfaces =
      type.kind === "object" ? type.related.flatMap((it) => it.annotations.filter(passesDown)) : [];
    const fromBase = base?.annotations.filter(
      (it) => this.keysPassDown || base.kind !== "interface" || this.spelling.nameOf(it) !== "key",
    );
    type.annotations = this.withInherited(this.withInherited(type.annotations, fromBase ?? []), [
      ...new Set(fromInterfaces),
    ]);
  }

  /** A member that replaces another keeps that one's access directives. */
  setMember(members: Map<string, Member>, member: Member): void {
    const replaced = members.get(member.name);
    if (replaced) {
      const guards = replaced.annotations.filter((it) => this.restrictsAccess(it));
      member.annotations = this.withInherited(member.annotations, guards);
    }
    members.set(member.name, member);
  }

  /** Adds what is inherited after a type's or member's own, unless it has one that cannot repeat. */
  private withInherited(
    own: readonly Annotation[],
    inherited: readonly Annotation[],
  ): Annotation[] {
    const replaced = new Set(own.map((it) => this.spelling.nameOf(it)));
    const kept = inherited.filter((annotation) => {
      const name = this.spelling.nameOf(annotation);
      // As in type-graphql, a custom directive on a class stays on that class.
      if (name === undefined || own.includes(annotation)) return false;
      const { repeatable, access } = directiveSpecs[name];
      return repeatable === true || access === true || !replaced.has(name);
    });
    return [...own, ...kept];
  }

  private restrictsAccess(annotation: Annotation): boolean {
    const name = this.spelling.nameOf(annotation);
    return name !== undefined && directiveSpecs[name].access === true;
  }
}
