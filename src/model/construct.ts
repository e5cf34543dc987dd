import { assignmentsInSource } from './assignmentsInSource.js';
import type { Values } from './Backend.js';
import { hasLegacyDecorators } from './declarations.js';
import { describe, type EntityInfo } from './EntityInfo.js';
import type { AnyModel, ModelClass } from './Model.js';
import { ModelState, STATE, stateOf } from './ModelState.js';

const accessors = new WeakMap<EntityInfo, PropertyDescriptorMap>();
const assignments = new WeakMap<object, { entity: EntityInfo; counts: Map<string, number> }>();
let counting: { modelClass: object; counts: Map<string, number>; state?: ModelState } | undefined;

function accessorsOf(entity: EntityInfo): PropertyDescriptorMap {
  let known = accessors.get(entity);
  if (!known) {
    const accessor = (name: string): PropertyDescriptor => ({
      enumerable: true,
      configurable: true,
      get(this: AnyModel) {
        return stateOf(this).get(name);
      },
      set(this: AnyModel, value: unknown) {
        const state = stateOf(this);
        if (counting?.state === state) counting.counts.set(name, (counting.counts.get(name) ?? 0) + 1);
        state.set(name, value);
      },
    });
    known = Object.fromEntries(
      [...entity.fields, ...entity.relations].map(({ name }) => [name, accessor(name)]),
    );
    accessors.set(entity, known);
  }
  return known;
}

function countOnTrial(modelClass: ModelClass, counts: Map<string, number>): void {
  const outer = counting;
  counting = { modelClass, counts };
  try {
    Reflect.construct(modelClass, []);
  } catch {
    // A constructor that insists on arguments has run its initialisers by the time it throws.
  } finally {
    counting = outer;
  }
}

/**
 * With `useDefineForClassFields` off, an initialiser is an assignment like any other. This gives how many assignments
 * the constructors make to each field, and so which ones are defaults. A trial instance is the last resort, as it
 * would use up a default such as `++count`.
 */
function assignmentsOf(modelClass: ModelClass, entity: EntityInfo, base: object): Map<string, number> {
  const known = assignments.get(modelClass);
  if (known?.entity === entity) return known.counts;
  const counts = new Map<string, number>();
  assignments.set(modelClass, { entity, counts });
  const names: string[] = [];
  for (let each = modelClass; each !== base; each = Object.getPrototypeOf(each) as ModelClass) {
    // That is UserModel, which sets its default without an assignment.
    if (entity.isUser && Object.getPrototypeOf(each) === base) break;
    const found = assignmentsInSource(each);
    // Standard decorators hand `this` to code of the compiler's, which assigns nothing.
    if (!found.isCertain && !Object.hasOwn(each, Symbol.metadata)) {
      countOnTrial(modelClass, counts);
      return counts;
    }
    names.push(...found.names);
  }
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** Turns a subclass's definition of a field, which would replace the observable property, into its default. */
const keepAccessors: ProxyHandler<AnyModel> = {
  defineProperty(target, key, descriptor) {
    const state = stateOf(target);
    const isField =
      typeof key === 'string' && 'value' in descriptor && Object.hasOwn(accessorsOf(state.entity), key);
    if (!isField) return Reflect.defineProperty(target, key, descriptor);
    state.initialise(key, descriptor.value);
    return true;
  },
};

function toRelated(target: EntityInfo, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => toRelated(target, item));
  const isPlain = typeof value === 'object' && value !== null && !(STATE in value);
  return isPlain ? Reflect.construct(target.modelClass, [value]) : value;
}

/** Gives an object a model's observable properties. */
export function giveState(instance: object, entity: EntityInfo): ModelState {
  const state = new ModelState(entity);
  Object.defineProperty(instance, STATE, { value: state });
  Object.defineProperties(instance, accessorsOf(entity));
  return state;
}

/** Gives a new instance its observable properties and the constructor's values. */
export function construct<T extends AnyModel>(
  instance: T,
  modelClass: ModelClass,
  base: object,
  values: object = {},
): T {
  const entity = describe(modelClass);
  const state = giveState(instance, entity);
  const isTrial = counting?.modelClass === modelClass && !counting.state;
  if (isTrial && counting) counting.state = state;

  for (const [name, value] of Object.entries(values as Values)) {
    const relation = entity.findRelation(name);
    if (value === undefined) continue;
    if (relation || entity.findField(name)) {
      state.set(name, relation ? toRelated(relation.target, value) : value);
      state.given.add(name);
      if (relation?.kind === 'belongsTo') state.given.add(relation.field.name);
    } else if (!name.startsWith('_') && !(name in instance)) {
      Reflect.set(instance, name, value);
    }
  }
  if (!isTrial && hasLegacyDecorators(modelClass, base))
    state.initialisersToCome = new Map(assignmentsOf(modelClass, entity, base));
  return new Proxy<T>(instance, keepAccessors);
}
