import { declarationsOf, entityDeclarations, outdated, type Declaration } from './declarations.js';
import { FieldInfo } from './FieldInfo.js';
import type { ModelClass } from './Model.js';
import { humanise, pluralise } from './naming.js';
import type { EntityOptions } from './options.js';
import { BelongsTo, HasMany, ManyToMany, type RelationInfo } from './relations.js';
import { RESERVED, STAMPS } from './reservedNames.js';
import { findWrongFieldOption, findWrongOption } from './wrongOptions.js';

/** `teamId` leads to `team`. Where models keep that name for themselves, as for `ownerId`, it is `ownerRecord`. */
function navigationOf(foreignKey: string): string {
  const stem = foreignKey.replace(/(?<=.)(Id|ID|_id)$/, '');
  return STAMPS.includes(stem) || RESERVED.test(stem) ? `${stem}Record` : stem;
}

/** Where fields of an existing table make up its key, nobody types an id, and that of several fields or none is text. */
function withImpliedKey(options: EntityOptions): EntityOptions {
  const { table, keyField, key, isKeyGiven = false } = options;
  if (table === undefined || keyField === undefined) return options;
  return { ...options, isKeyGiven, ...([keyField].flat().length !== 1 && { key: key ?? 'text' }) };
}

/**
 * What a model class declares, as a data source is given it.
 *
 * @example
 * const columns = entity.fields.filter((field) => !field.isWriteOnly).map((field) => field.name);
 */
export class EntityInfo {
  readonly name: string;
  readonly label: string;
  /** The plural in the GraphQL schema. */
  readonly plural: string;
  readonly pluralLabel: string;
  readonly options: Readonly<EntityOptions>;
  /** @internal False for a model without `@entity`, which can be bound and validated but not stored. */
  readonly isEntity: boolean;
  /** Whether its rows can sign in. */
  readonly isUser: boolean;
  readonly idField: FieldInfo;
  /** `id`, then the declared fields, then `created`, `modified` and `owner`. */
  readonly fields: readonly FieldInfo[];
  /** @internal The fields without a formula. */
  readonly storedFields: readonly FieldInfo[];
  /** @internal */
  readonly formulaFields: readonly FieldInfo[];
  readonly relations: readonly RelationInfo[];
  /** @internal Fields and to-many relations, as declared. */
  readonly members: readonly (FieldInfo | HasMany | ManyToMany)[];
  /** @internal The plain getters with `@CRUD`. Only screens know of them. */
  readonly getters: FieldInfo[] = [];
  private readonly byName = new Map<string, FieldInfo | RelationInfo>();

  /** @internal */
  constructor(readonly modelClass: ModelClass) {
    const declared = entityDeclarations.get(modelClass);
    if (declared?.label && typeof declared.label === 'object')
      throw new TypeError(
        `${modelClass.name} needs a label before its options: @entity(name, label, options).`,
      );
    const wrong = findWrongOption('entity', declared, ['name', 'label']);
    if (wrong) throw new TypeError(`${modelClass.name} ${wrong}.`);
    this.isEntity = declared !== undefined;
    this.options = withImpliedKey(declared ?? {});
    this.name = declared?.name ?? modelClass.name;
    this.label = declared?.label ?? humanise(this.name.replace(/(?<=.)Entity$/, ''));
    this.plural = declared?.plural ?? `${this.name}s`;
    this.pluralLabel = declared?.pluralLabel ?? pluralise(this.label);

    const declarations = declarationsOf(modelClass);
    for (const [name, declaration] of declarations) {
      const complaint = findWrongFieldOption(declaration);
      if (complaint) throw this.mistake(name, complaint);
      if (!declaration.isGetter) continue;
      const { crud, attribute, relation } = declaration;
      if (attribute ?? relation) throw this.mistake(name, 'is a getter, so it can have only @CRUD');
      this.getters.push(
        new FieldInfo(this, name, { crud, attribute: { type: crud?.format ? 'decimal' : 'string' } }, false),
      );
      declarations.delete(name);
    }
    const system = (name: string, type: 'uuid' | 'integer' | 'bigint' | 'string' | 'datetime') => {
      const own = declarations.get(name);
      if (own?.attribute?.formula !== undefined) throw this.mistake(name, 'cannot have a formula');
      if (own?.relation && name !== 'id')
        throw this.mistake(
          name,
          `is filled in by the server. Give the relation another name, such as ${name}Id`,
        );
      declarations.delete(name);
      return this.add(new FieldInfo(this, name, { ...own, attribute: { type } }, true));
    };
    const { key = 'uuid' } = this.options;
    this.idField = system('id', key === 'text' ? 'string' : key);
    const stamps = [system('created', 'datetime'), system('modified', 'datetime'), system('owner', 'string')];
    const own = [...declarations].map(([name, declaration]) => this.addMember(name, declaration));
    this.members = [this.idField, ...own, ...stamps];
    this.fields = this.members.filter((member) => member instanceof FieldInfo);
    this.storedFields = this.fields.filter((field) => !field.isFormula);
    this.formulaFields = this.fields.filter((field) => field.isFormula);
    this.relations = this.members.flatMap((member): RelationInfo | [] =>
      member instanceof FieldInfo ? (member.reference ?? []) : member,
    );
    this.isUser = this.findField('password')?.isWriteOnly === true;
  }

  findField(name: string): FieldInfo | undefined {
    const member = this.byName.get(name);
    return member instanceof FieldInfo ? member : undefined;
  }

  findRelation(name: string): RelationInfo | undefined {
    const member = this.byName.get(name);
    return member instanceof FieldInfo ? undefined : member;
  }

  /** Like `findField`, for a name that has to exist. */
  field(name: string): FieldInfo {
    const field = this.findField(name);
    if (!field) throw this.mistake(name, 'is not an attribute');
    return field;
  }

  /** Like `findRelation`, for a name that has to exist. */
  relation(name: string): RelationInfo {
    const relation = this.findRelation(name);
    if (!relation) throw this.mistake(name, 'is not a relation');
    return relation;
  }

  /** @internal */
  mistake(member: string, complaint: string): Error {
    return new TypeError(`${this.modelClass.name}.${member} ${complaint}.`);
  }

  /** @internal */
  describeOther(modelClass: unknown): EntityInfo | undefined {
    const other = typeof modelClass === 'function' ? describe(modelClass) : undefined;
    return other?.isEntity ? other : undefined;
  }

  private add<Member extends FieldInfo | RelationInfo>(member: Member): Member {
    const { name } = member;
    if (RESERVED.test(name)) throw this.mistake(name, 'has a reserved name');
    if (this.byName.has(name))
      throw this.mistake(
        name,
        'clashes with a field or navigation. Name the navigation with the option `as`',
      );
    this.byName.set(name, member);
    return member;
  }

  private addMember(name: string, declaration: Declaration): FieldInfo | HasMany | ManyToMany {
    const { relation } = declaration;
    if (relation && relation.kind !== 'belongsTo' && declaration.validators?.length)
      throw this.mistake(name, 'is a list of rows, which validators do not apply to');
    if (relation?.kind === 'hasMany') return this.add(new HasMany(this, name, declaration));
    if (relation?.kind === 'manyToMany') return this.add(new ManyToMany(this, name, declaration));
    if (this.isEntity && !relation && !declaration.attribute)
      throw this.mistake(name, 'needs @attribute() or a relation decorator');
    const field = this.add(new FieldInfo(this, name, declaration, false));
    if (relation) {
      const navigation = relation.as ?? navigationOf(name);
      if (navigation === name) throw this.mistake(name, 'needs a name that ends in "Id", or the option `as`');
      field.reference = this.add(new BelongsTo(field, navigation, declaration));
    }
    return field;
  }
}

const described = new WeakMap<object, EntityInfo>();

/** What a model class declares. A subclass without `@entity` of an entity is that entity. */
export function describe(modelClass: object): EntityInfo {
  if (outdated.delete(modelClass)) described.delete(modelClass);
  let info = described.get(modelClass);
  if (!info) {
    const parent: unknown = Object.getPrototypeOf(modelClass);
    const inherits =
      !entityDeclarations.has(modelClass) && typeof parent === 'function' && describe(parent).isEntity;
    info = inherits ? describe(parent) : new EntityInfo(modelClass as ModelClass);
    described.set(modelClass, info);
  }
  return info;
}
