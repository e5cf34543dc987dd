import type { Problem } from '../query/EntityError.js';
import type { FieldTypeName, StoredType } from './fieldTypes/index.js';
import type { AnyModel, ModelClass } from './Model.js';
import type { AttributeOptions, BelongsToOptions, CrudOptions, EntityOptions } from './options.js';

/** What a validator says that SQL and inputs can say too. */
export interface Constraints {
  required?: boolean;
  unique?: boolean;
  minLength?: number;
  maxLength?: number;
  min?: number | string;
  max?: number | string;
}

type Finding = Problem | null;

export interface Validator {
  name: string;
  impliedType?: FieldTypeName;
  constraints?: Constraints;
  /** The fields that a value is unique together with. */
  within?: readonly string[];
  /** Tests a value that is not empty and has its field's type. */
  check?(value: unknown): Finding;
  /** The app's own test. It also sees empty values, and the whole model. */
  custom?(value: unknown, model: AnyModel): Finding | Promise<Finding>;
}

export type RelationDeclaration = { target: () => ModelClass } & (
  | ({ kind: 'belongsTo' } & BelongsToOptions)
  | { kind: 'hasMany'; foreignKey: string; isSingle?: boolean }
  | { kind: 'manyToMany'; through: () => ModelClass; from?: string | undefined }
);

/** What the decorators of one property said. */
export interface Declaration {
  attribute?: Omit<AttributeOptions, 'type'> & { type?: StoredType; isWriteOnly?: boolean };
  relation?: RelationDeclaration;
  crud?: CrudOptions;
  validators?: Validator[];
  /** Whether the property is a plain getter. */
  isGetter?: boolean;
}

interface EntityDeclaration extends EntityOptions {
  name: string;
  label: string | undefined;
}

// Standard decorators share `context.metadata` only where this symbol exists.
const metadataKey = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** Keyed by the prototype for legacy decorators, and by the class's metadata object for standard ones. */
const declarations = new WeakMap<object, Map<string, Declaration>>();

export const entityDeclarations = new WeakMap<object, EntityDeclaration>();

/** Classes that were decorated since they were last described. Legacy decorators run after static initialisers. */
export const outdated = new WeakSet<object>();

function merge(
  into: Map<string, Declaration>,
  name: string,
  added: Declaration,
  validators: (Validator[] | undefined)[],
): void {
  const known = into.get(name);
  const attribute = added.attribute && { attribute: { ...known?.attribute, ...added.attribute } };
  into.set(name, { ...known, ...added, ...attribute, validators: validators.flatMap((list) => list ?? []) });
}

export function declare(owner: object, name: string, added: Declaration): void {
  const own = declarations.get(owner) ?? new Map<string, Declaration>();
  declarations.set(owner, own);
  if (Object.hasOwn(owner, 'constructor')) outdated.add(owner.constructor);
  // Decorators run from the bottom up; validators should read from the top down.
  merge(own, name, added, [added.validators, own.get(name)?.validators]);
}

/** The declarations of a class and its ancestors, by property. */
export function declarationsOf(modelClass: object): Map<string, Declaration> {
  const parent: unknown = Object.getPrototypeOf(modelClass);
  const all = typeof parent === 'function' ? declarationsOf(parent) : new Map<string, Declaration>();
  for (const key of ['prototype', metadataKey]) {
    const owner = Object.getOwnPropertyDescriptor(modelClass, key)?.value as object | undefined;
    for (const [name, own] of (owner && declarations.get(owner)) ?? []) {
      merge(all, name, own, [all.get(name)?.validators, own.validators]);
    }
  }
  return all;
}

/** Whether a class or an ancestor has legacy decorators, whose field initialisers may be plain assignments. */
export function hasLegacyDecorators(modelClass: object, base: object): boolean {
  const prototype = (modelClass as { prototype?: object }).prototype;
  if (modelClass === base || !prototype) return false;
  return (
    declarations.has(prototype) || hasLegacyDecorators(Object.getPrototypeOf(modelClass) as object, base)
  );
}
