import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  isRequiredArgument,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { FieldTypeName } from '../model/fieldTypes/index.js';
import { fieldTypes } from '../model/fieldTypes/index.js';
import { pluralise, upperFirst } from '../model/naming.js';
import type { OnDelete } from '../model/options.js';
import { STAMPS } from '../model/reservedNames.js';
import { addManyToMany } from './addManyToMany.js';
import { enumOptions } from './enumOptions.js';
import { findEntities, type ProtocolEntity } from './findEntities.js';
import { labelFor } from './labels.js';
import { Names } from './Names.js';
import type { EntityPlan, MemberPlan, Plan } from './plan.js';
import { looksLong, TYPE_OF_SCALAR } from './scalars.js';
import { leaveOutSecrets } from './secrets.js';
import { tagsOf } from './tagsOf.js';

type Field = GraphQLField<unknown, unknown>;

const USER_FIELDS = ['email', 'password', 'groups'];

class ProtocolPlanner {
  readonly notes: string[] = [];
  /** Whether descriptions are the reference server's labels and tags, and not prose. */
  readonly isTagged: boolean;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly entities: ProtocolEntity[],
  ) {
    this.isTagged = schema.getQueryType()?.getFields()._session !== undefined;
  }

  plan(entity: ProtocolEntity): EntityPlan {
    const { name, plural, type } = entity;
    const isUser =
      this.schema.getType(`${name}CreateInput`) !== undefined &&
      !this.entities.some((other) => other.name === `${name}Create`);
    const fields = type.getFields();
    const keyTag = this.tagsOf(fields.id).tags.get('type');
    const isInteger = getNamedType(fields.id?.type)?.name === 'Int';
    const key = isInteger ? 'integer' : keyTag === 'string' || keyTag === 'text' ? 'text' : undefined;
    const members = Object.values(fields)
      .filter((field) => !this.isImplied(entity, field) && !(isUser && USER_FIELDS.includes(field.name)))
      .flatMap((field) => this.planMember(entity, field) ?? []);
    const mutations = this.schema.getMutationType()?.getFields() ?? {};
    return {
      name,
      label:
        (this.isTagged && type.description?.split('\n')[0]) || labelFor(name.replace(/(?<=.)Entity$/, '')),
      options: { ...(plural !== `${name}s` && { plural }), ...(key && { key }) },
      isUser,
      members,
      actions: [
        'read',
        ...(['create', 'update', 'delete'] as const).filter((action) => mutations[action + upperFirst(name)]),
      ],
    };
  }

  /** What every model has, and what comes with another of its fields. */
  private isImplied({ type }: ProtocolEntity, { name, type: fieldType }: Field): boolean {
    if (name === 'id' || name.startsWith('_') || STAMPS.includes(name)) return true;
    const named = getNamedType(fieldType);
    const isPage = isObjectType(named) && !this.entities.some((entity) => entity.type === named);
    if (isPage && name.endsWith('Connection') && type.getFields()[name.replace(/Connection$/, '')])
      return true;
    return Object.values(type.getFields()).some((field) => this.navigationOf(type, field)?.name === name);
  }

  private planMember(entity: ProtocolEntity, field: Field): MemberPlan | undefined {
    const named = getNamedType(field.type);
    const isList = isListType(getNullableType(field.type));
    const target = this.entityOf(field);
    if (!new Names().isFree(field.name))
      return this.omit(entity, field, 'models keep that name for themselves');
    if (field.args.some(isRequiredArgument)) return this.omit(entity, field, 'it needs arguments');
    if (target && isList) return this.planList(entity, field, target);
    const foreignKey = this.tagsOf(field).tags.get('foreignKey');
    if (target && foreignKey) {
      const label = this.tagsOf(field).label ?? labelFor(field.name);
      return { kind: 'hasMany', name: field.name, label, target: target.name, foreignKey, isSingle: true };
    }
    if (target) return this.omit(entity, field, 'its foreign key is not on this entity');
    if (!isLeafType(named)) return this.omit(entity, field, `no field type holds ${named.name}`);

    const { label, tags } = this.tagsOf(field);
    const inputType = this.schema.getType(`${entity.name}Input`);
    const input = isInputObjectType(inputType) ? inputType.getFields()[field.name] : undefined;
    if (!input && this.isTagged) return this.omit(entity, field, 'it is a custom field, which is not stored');
    const navigation = this.navigationOf(entity.type, field);
    const common = {
      name: field.name,
      label: label ?? labelFor(navigation?.name ?? field.name),
      isRequired:
        input &&
        (this.isTagged ? tags.has('required') : isNonNullType(input.type) || isNonNullType(field.type)),
      isUnique: tags.has('unique'),
      isReadonly: !input,
      help: this.isTagged ? undefined : (field.description ?? undefined),
    };
    const referred = navigation && this.entityOf(navigation);
    if (referred) {
      const onDelete = tags.get('onDelete') as OnDelete | undefined;
      return { kind: 'belongsTo', ...common, target: referred.name, navigation: navigation.name, onDelete };
    }
    const options =
      isEnumType(named) && (!isList || tags.get('type') === 'enumList') ? enumOptions(named) : undefined;
    if (options) return { kind: 'attribute', ...common, type: isList ? 'enumList' : 'enum', options };
    if (named.name === 'Long' && !isList)
      return { kind: 'attribute', ...common, type: 'decimal', isWhole: true };
    const type = isList ? 'json' : this.typeOf(entity, field, tags.get('type'));
    return {
      kind: 'attribute',
      ...common,
      type,
      ...(type === 'file' && !label && { label: labelFor(field.name.slice(0, -2)) }),
    };
  }

  private typeOf(entity: ProtocolEntity, field: Field, tag: string | undefined): FieldTypeName {
    if (tag && tag !== 'enum' && Object.hasOwn(fieldTypes, tag)) return tag as FieldTypeName;
    const scalar = getNamedType(field.type).name;
    const known = TYPE_OF_SCALAR[scalar.toLowerCase()];
    if (!known)
      this.notes.push(`${entity.name}.${field.name} is plain text, as no field type matches ${scalar}.`);
    if (this.isTagged) return known ?? 'string';
    if (scalar === 'ID' && field.name.endsWith('Id')) {
      this.notes.push(
        `${entity.name}.${field.name} is taken for a file, as it is an id that leads to no entity.`,
      );
      return 'file';
    }
    return known === 'string' && looksLong(field.name) ? 'text' : (known ?? 'string');
  }

  private planList(entity: ProtocolEntity, field: Field, target: ProtocolEntity): MemberPlan | undefined {
    const { label, tags } = this.tagsOf(field);
    // C#Bot adds an s to whatever the name ends in.
    const stem = field.name.replace(/s$/, '');
    const common = { name: field.name, label: label ?? pluralise(labelFor(stem)), target: target.name };
    const through = tags.get('through');
    if (through) return { kind: 'manyToMany', ...common, through, from: tags.get('from') };

    const keys = Object.values(target.type.getFields())
      .filter((key) => getNamedType(this.navigationOf(target.type, key)?.type) === entity.type)
      .map(({ name }) => name);
    // In a join of an entity with itself, the list is named after the far end.
    const near = keys.length > 1 ? keys.filter((key) => key !== `${stem}Id`) : keys;
    const foreignKey = tags.get('foreignKey') ?? (near.length === 1 ? near[0] : undefined);
    if (foreignKey) return { kind: 'hasMany', ...common, foreignKey };
    const reason =
      keys.length > 1
        ? `the schema does not tell which of ${keys.join(' and ')} leads back`
        : `${target.name} has no reference that leads back`;
    return this.omit(entity, field, reason);
  }

  /** The field that leads to the row which a foreign key names. */
  private navigationOf(type: GraphQLObjectType, key: Field): Field | undefined {
    const name = this.tagsOf(key).tags.get('navigation') ?? /^(.+)Id$/.exec(key.name)?.[1];
    const field = name && isLeafType(getNullableType(key.type)) ? type.getFields()[name] : undefined;
    return field && isObjectType(getNullableType(field.type)) && this.entityOf(field) ? field : undefined;
  }

  private entityOf(field: Field): ProtocolEntity | undefined {
    return this.entities.find(({ type }) => type === getNamedType(field.type));
  }

  private tagsOf(field: Field | undefined) {
    return tagsOf(this.isTagged ? field?.description : undefined);
  }

  private omit(entity: ProtocolEntity, field: Field, reason: string): undefined {
    this.notes.push(`${entity.name}.${field.name} is left out: ${reason}.`);
    return undefined;
  }
}

/** The models for a schema of the reference server or a C#Bot application, or undefined for one of another kind. */
export function planProtocol(schema: GraphQLSchema): Plan | undefined {
  const found = findEntities(schema);
  if (found.length === 0) return undefined;
  const planner = new ProtocolPlanner(schema, found);
  const entities = found.map((entity) => planner.plan(entity));
  // C#Bot's own join entities are the ones whose names do not end in Entity.
  const joins = planner.isTagged
    ? []
    : entities.filter(({ name, isUser }) => !isUser && !name.endsWith('Entity'));
  for (const join of joins) addManyToMany(entities, join);
  for (const entity of entities) leaveOutSecrets(entity, planner.notes);
  return { backend: planner.isTagged ? 'reference' : 'csharpbot', entities, notes: planner.notes };
}
