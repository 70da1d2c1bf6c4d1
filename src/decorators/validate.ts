import { declareValidator, type StandardSchema } from "../model/validators";
import {
  directiveDecorator,
  type ArgumentDecorator,
  type FieldDecorator,
  type TypeDecorator,
} from "./record";

/**
 * Checks an argument, an input field, or a whole input or `@ArgsType` class with a schema of zod,
 * valibot, arktype or another Standard Schema library. The resolver gets the schema's output.
 */
export function Validate(
  schema: StandardSchema,
): TypeDecorator & FieldDecorator & ArgumentDecorator {
  const { name, args, validator } = declareValidator(schema, "@Validate");
  return directiveDecorator(name, args, { validator });
}
