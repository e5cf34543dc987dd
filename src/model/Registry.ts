import { appliesTo, COMPARISONS, isSortable, positiveOf } from '../query/comparison.js';
import { checkDisplay } from './checkDisplay.js';
import { checkRows } from './children/checkRows.js';
import { checkConditions } from './conditions/checkConditions.js';
import { describe, type EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import { fieldTypes } from './fieldTypes/index.js';
import { isStorable } from './fieldTypes/text.js';
import { checkFormula } from './formula/parseFormula.js';
import type { ModelClass } from './Model.js';
import { NAME, NAME_RULE } from './naming.js';
import type { BelongsTo } from './relations.js';

export function checkField(field: FieldInfo): void {
  const { entity, name, typeName, options, reference } = field;
  if (!NAME.test(name)) throw entity.mistake(name, `needs a name that is ${NAME_RULE}`);
  if (!Object.hasOwn(fieldTypes, typeName)) throw entity.mistake(name, `has the unknown type "${typeName}"`);
  checkDisplay(field);
  checkFormula(field);
  checkConditions(field);
  if (field.type.hasOptions) {
    const keys = Object.keys(options ?? {});
    if (keys.length === 0) throw entity.mistake(name, 'is an enum and needs `options`');
    if (keys.some((key) => key === '' || !isStorable(key)))
      throw entity.mistake(name, 'has an option whose key is empty or cannot be stored');
  }
  if (reference?.onDelete === 'setNull' && field.constraints.required) {
    throw entity.mistake(name, 'is required, so onDelete cannot be "setNull"');
  }
  if (field.constraints.unique && !isSortable(field)) {
    throw entity.mistake(name, 'has a type that cannot be Unique');
  }
  // Without a transform of the app's own, `like` stands for the type's default.
  const search = field.crud?.searchFunction ?? 'like';
  const canSearch = COMPARISONS.includes(search) && appliesTo(field, positiveOf(search).positive);
  if (!canSearch && search !== 'like' && !reference)
    throw entity.mistake(name, `cannot be searched with "${search}"`);
}

/** The entities of one app, checked against each other. Making one throws on a mistake in a model. */
export class Registry {
  readonly entities: readonly EntityInfo[];
  private readonly byName = new Map<string, EntityInfo>();
  private readonly byPlural = new Map<string, EntityInfo>();
  private readonly references = new Map<EntityInfo, BelongsTo[]>();
  private readonly joins = new Set<EntityInfo>();

  constructor(models: readonly ModelClass[]) {
    if (!Array.isArray(models)) throw new TypeError('`models` must be a list of model classes.');
    this.entities = [...new Set(models.map((model: unknown, index) => this.register(model, index)))];
    for (const entity of this.entities) this.check(entity);
  }

  find(name: string): EntityInfo | undefined {
    const entity = this.byName.get(name.toLowerCase());
    return entity?.name === name ? entity : undefined;
  }

  /** The entity of a class that has to be registered. */
  of(modelClass: ModelClass): EntityInfo {
    const entity = typeof modelClass === 'function' ? describe(modelClass) : undefined;
    if (!entity || this.find(entity.name) !== entity) {
      throw new TypeError(
        `${entity?.modelClass.name ?? String(modelClass)} is not one of the classes in \`models\`.`,
      );
    }
    return entity;
  }

  /** The foreign keys that point at an entity. */
  referencesTo(entity: EntityInfo): readonly BelongsTo[] {
    return this.references.get(entity) ?? [];
  }

  /** Whether an entity is the `through` of a many-to-many relation. */
  isJoin(entity: EntityInfo): boolean {
    return this.joins.has(entity);
  }

  private register(model: unknown, index: number): EntityInfo {
    if (typeof model !== 'function')
      throw new TypeError(`models[${index}] is ${String(model)}, not a model class.`);
    const entity = describe(model);
    if (!entity.isEntity) throw new TypeError(`${model.name} needs the @entity decorator.`);
    if (!('fetch' in model)) throw new TypeError(`${model.name} must extend Model.`);
    for (const name of [entity.name, entity.plural]) {
      if (!NAME.test(name))
        throw new TypeError(`${model.name} is called "${name}", but a name must be ${NAME_RULE}.`);
    }
    for (const [name, taken] of [
      [entity.name, this.byName],
      [entity.plural, this.byPlural],
    ] as const) {
      const other = taken.get(name.toLowerCase()) ?? entity;
      if (other !== entity)
        throw new TypeError(`${other.modelClass.name} and ${model.name} both use the name "${name}".`);
      taken.set(name.toLowerCase(), entity);
    }
    return entity;
  }

  private check(entity: EntityInfo): void {
    for (const relation of entity.relations) {
      const others = [relation.target];
      if (relation.kind === 'manyToMany') others.push(relation.join.entity);
      if (relation.kind === 'hasMany') others.push(relation.inverse.entity);
      const missing = others.find((other) => this.find(other.name) !== other);
      if (missing) {
        const name = relation.kind === 'belongsTo' ? relation.field.name : relation.name;
        throw entity.mistake(name, `refers to ${missing.modelClass.name}, which is not in \`models\``);
      }
      if (relation.kind === 'belongsTo')
        this.references.set(relation.target, [...this.referencesTo(relation.target), relation]);
      else if (relation.kind === 'manyToMany') this.joins.add(relation.join.entity);
    }
    entity.fields.forEach(checkField);
    entity.getters.forEach(checkDisplay);
    checkRows(entity);
    for (const name of entity.options.indexes?.flat() ?? []) {
      if (!entity.findField(name)) throw entity.mistake(name, 'is in `indexes` but is not an attribute');
    }
  }
}
