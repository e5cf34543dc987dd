import {
  GraphQLBoolean,
  GraphQLEnumType,
  GraphQLID,
  GraphQLInputObjectType,
  GraphQLInt,
  GraphQLList,
  GraphQLObjectType,
  GraphQLString,
  type GraphQLFieldConfig,
  type GraphQLInputFieldConfigMap,
} from 'graphql';
import type { Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { RelationInfo } from '../../../src/model/relations.js';
import type { Page } from '../service/Plan.js';
import { connectionOf } from './arguments.js';
import type { Context } from './Context.js';
import { describeField, describeToMany } from './descriptions.js';
import { relationKey, type Binding } from './planSelection.js';
import { resolveLoaded } from './resolveLoaded.js';
import { SCALARS } from './scalars.js';
import {
  CONNECTION_ARGUMENTS,
  LIST_ARGUMENTS,
  listOf,
  PageInfo,
  required,
  RowRights,
  typed,
} from './sharedTypes.js';
import type { TypeNames } from './typeNames.js';

export type Field = GraphQLFieldConfig<Values, Context>;

const bound = (binding: Binding) => ({ extensions: { binding } });

/** The GraphQL types of one entity. */
export class EntityTypes {
  readonly row: GraphQLObjectType;
  readonly connection: GraphQLObjectType;
  readonly input: GraphQLInputObjectType;
  readonly createInput: GraphQLInputObjectType;
  private readonly enums = new Map<FieldInfo, GraphQLEnumType>();

  constructor(
    readonly entity: EntityInfo,
    private readonly names: TypeNames,
    private readonly typesOf: (entity: EntityInfo) => EntityTypes,
  ) {
    const { name, label } = entity;
    this.row = new GraphQLObjectType({
      name: names.row,
      // `entity-admin generate` reads the entity's name from the tag.
      description: names.row === name ? label : `${label}\n\n@entity ${name}`,
      extensions: { entity },
      fields: () => Object.fromEntries(this.rowFields()),
    });
    const edge = new GraphQLObjectType({
      name: names.edge,
      fields: typed({ cursor: required(GraphQLString), node: this.row }),
    });
    this.connection = new GraphQLObjectType({
      name: names.connection,
      fields: typed({
        totalCount: GraphQLInt,
        items: listOf(this.row),
        edges: listOf(edge),
        pageInfo: required(PageInfo),
      }),
    });
    const input = (suffix: string) =>
      new GraphQLInputObjectType({ name: name + suffix, fields: () => this.inputFields() });
    this.input = input('Input');
    this.createInput = entity.isUser ? input('CreateInput') : this.input;
  }

  private enumOf(field: FieldInfo): GraphQLEnumType {
    const values = Object.fromEntries(
      Object.entries(field.options ?? {}).map(([key, description]) => [key, { description }]),
    );
    const type =
      this.enums.get(field) ?? new GraphQLEnumType({ name: this.names.enums.get(field) as string, values });
    this.enums.set(field, type);
    return type;
  }

  typeOf(field: FieldInfo, isInput: boolean) {
    const { name, storedAs, reference } = field;
    const isKey = name === 'id' || name === 'owner' || reference !== undefined;
    if (isKey && (isInput || storedAs !== 'integer')) return GraphQLID;
    if (this.names.enums.has(field))
      return storedAs === 'list' ? new GraphQLList(required(this.enumOf(field))) : this.enumOf(field);
    return storedAs === 'bigint' ? this.names.bigint : SCALARS[storedAs];
  }

  private relationField(relation: RelationInfo, isPaged: boolean): Field {
    const { entity } = this;
    const target = this.typesOf(relation.target);
    const shape = relation.isList
      ? {
          type: isPaged ? target.connection : listOf(target.row),
          args: isPaged ? CONNECTION_ARGUMENTS : LIST_ARGUMENTS,
        }
      : { type: target.row };
    return {
      ...shape,
      description: relation.kind === 'belongsTo' ? relation.label : describeToMany(relation),
      ...bound({ relation, isPaged }),
      resolve(row, args: object, context, info) {
        const loaded = resolveLoaded(entity, row, relationKey(info.fieldName, args), context, info);
        if (!isPaged) return loaded;
        return loaded instanceof Promise ? loaded.then(connectionOf) : connectionOf(loaded as Page);
      },
    };
  }

  private *rowFields(): Generator<[string, Field]> {
    const { entity } = this;
    for (const member of entity.members) {
      const { name } = member;
      if (!(member instanceof FieldInfo)) {
        yield [name, this.relationField(member, false)];
        const paged = `${name}Connection`;
        if (member.isList && !entity.findField(paged) && !entity.findRelation(paged))
          yield [paged, this.relationField(member, true)];
      } else if (!member.isWriteOnly) {
        // Even a required field is null where it is hidden.
        const type = this.typeOf(member, false);
        yield [
          name,
          {
            type: name === 'id' ? required(type) : type,
            description: describeField(member),
            ...bound({ field: member }),
          },
        ];
        if (member.reference) yield [member.reference.name, this.relationField(member.reference, false)];
      }
    }
    for (const [addition, type] of [
      ['_can', RowRights],
      ['_version', GraphQLInt],
    ] as const) {
      yield [
        addition,
        {
          type,
          ...bound({ addition }),
          resolve: (row, _args, context, info) => resolveLoaded(entity, row, addition, context, info),
        },
      ];
    }
  }

  private inputFields(): GraphQLInputFieldConfigMap {
    const fields: GraphQLInputFieldConfigMap = {};
    for (const field of this.entity.storedFields)
      fields[field.name] = { type: this.typeOf(field, true), description: describeField(field) };
    for (const { name, isList, target } of this.entity.relations) {
      const { input } = this.typesOf(target);
      fields[name] = { type: isList ? listOf(input) : input };
    }
    fields._version = {
      type: GraphQLInt,
      description: 'Refuses the update with CONFLICT where the row has changed since.',
    };
    fields._delete = {
      type: GraphQLBoolean,
      description: 'In a nested row with its id: deletes that child, or the link to it in a many-to-many.',
    };
    return fields;
  }
}
