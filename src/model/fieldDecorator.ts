import { declare, type Declaration } from './declarations.js';
import { stateOf } from './ModelState.js';
import type { AnyModel } from './Model.js';

/** A decorator for a model's property, in legacy mode or standard mode, with or without `accessor`. */
export interface FieldDecorator {
  (target: object, key: string | symbol): void;
  <This, Value>(target: undefined, context: ClassFieldDecoratorContext<This, Value>): void;
  <This, Value>(
    target: ClassAccessorDecoratorTarget<This, Value>,
    context: ClassAccessorDecoratorContext<This, Value>,
  ): void;
  <This, Value>(target: (this: This) => Value, context: ClassGetterDecoratorContext<This, Value>): void;
}

export function fieldDecorator(declaration: Declaration): FieldDecorator {
  return (target: unknown, context: string | symbol | DecoratorContext) => {
    const isLegacy = typeof context !== 'object';
    const name = isLegacy ? context : context.name;
    const own = isLegacy ? Object.getOwnPropertyDescriptor(target ?? {}, context) : undefined;
    const isGetter = 'crud' in declaration && (isLegacy ? own?.get !== undefined : context.kind === 'getter');
    const isPublicField = isLegacy
      ? typeof target === 'object' && (isGetter || !own)
      : (context.kind === 'field' ||
          context.kind === 'accessor' ||
          (context.kind === 'getter' && isGetter)) &&
        !context.static &&
        !context.private;
    if (typeof name !== 'string' || !isPublicField) {
      throw new TypeError(
        `Cannot decorate "${String(name)}": model decorators go on public instance fields. Only @CRUD may go on a getter.`,
      );
    }
    declare(isLegacy ? (target as object) : context.metadata, name, { ...declaration, isGetter });
    if (isLegacy || context.kind !== 'accessor') return undefined;
    // The instance's own observable property hides the accessor, so its initial value is handed over.
    return {
      init(this: AnyModel, value: unknown) {
        stateOf(this).initialise(name, value);
        return value;
      },
    };
  };
}
