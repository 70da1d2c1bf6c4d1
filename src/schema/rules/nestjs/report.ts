import type { Draft } from "../../draft";
import type { Problems, Subject } from "../../problems";

/** The one error that can be accepted, since a class may serve NestJS too, and be guarded for both. */
export function reportNestCheck(
  { config }: Draft,
  problems: Problems,
  subject: Subject,
  message: string,
): void {
  if (config.acceptWarnings?.NESTJS_CHECK_IGNORED?.includes(subject.coordinate)) return;
  const accept = `If it has to stay, and no caller gains by it, pass acceptWarnings: { NESTJS_CHECK_IGNORED: ["${subject.coordinate}"] }.`;
  problems.report("NESTJS_CHECK_IGNORED", subject, `${message} ${accept}`);
}
