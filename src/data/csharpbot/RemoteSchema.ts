import {
  getNamedType,
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { lowerFirst } from '../../model/naming.js';
import type { RelationInfo } from '../../model/relations.js';
import { STAMPS } from '../../model/reservedNames.js';

/** What a C#Bot application keeps in its database but leaves out of its schema. */
const UNLISTED = ['owner', 'groups'];

/** What a server's schema has. Where introspection is off, the answers are those of the oldest C#Bot schemas. */
export class RemoteSchema {
  constructor(private readonly schema: GraphQLSchema | undefined) {}

  /** Whether a filter can be denied. */
  get hasNegate(): boolean {
    return this.inputFields('WhereExpressionGraph').includes('negate');
  }

  takesHas(entity: EntityInfo): boolean {
    return [`${lowerFirst(entity.plural)}Conditional`, `count${entity.plural}Conditional`].every((field) =>
      this.schema
        ?.getQueryType()
        ?.getFields()
        [field]?.args.some(({ name }) => name === 'has'),
    );
  }

  absentFields(entity: EntityInfo): string[] {
    const fields = this.fieldsOf(entity);
    const optional = fields ? [...UNLISTED, 'created', 'modified'] : UNLISTED;
    return optional.filter(
      (name) => entity.findField(name) && !fields?.[name] && (name !== 'groups' || entity.isUser),
    );
  }

  /** C#Bot shows a many-to-many only as its join entity. */
  hasNavigation(relation: RelationInfo): boolean {
    const fields = this.fieldsOf(relation.entity);
    if (!fields) return relation.kind !== 'manyToMany';
    const type = fields[relation.name]?.type;
    return (
      type !== undefined &&
      getNamedType(type) === this.typeOf(relation.target) &&
      isListType(getNullableType(type)) === relation.isList
    );
  }

  /** The name of a field's scalar. */
  scalarOf(field: FieldInfo): string | undefined {
    const usual = { date: 'DateTime', time: 'DateTime', decimal: 'Decimal', bigint: 'Long' }[
      field.storedAs as string
    ];
    return this.schema ? getNamedType(this.fieldsOf(field.entity)?.[field.name]?.type)?.name : usual;
  }

  /** Like `scalarOf`, for a field that the model may lack. */
  scalarNamed(entity: EntityInfo, name: string): string | undefined {
    const field = entity.findField(name);
    return field ? this.scalarOf(field) : getNamedType(this.fieldsOf(entity)?.[name]?.type)?.name;
  }

  /** The fields that an update has to repeat, whether or not the model declares them. */
  keptFields(entity: EntityInfo): string[] {
    const fields = this.fieldsOf(entity);
    const names = fields
      ? this.inputFields(`${entity.name}Input`).filter((name) => isLeafType(getNamedType(fields[name]?.type)))
      : entity.storedFields.filter((field) => !field.isWriteOnly).map(({ name }) => name);
    const skipped = [...STAMPS, ...this.absentFields(entity)];
    return names.filter((name) => !name.startsWith('_') && !skipped.includes(name));
  }

  private inputFields(name: string): string[] {
    const type = this.schema?.getType(name);
    return isInputObjectType(type) ? Object.keys(type.getFields()) : [];
  }

  /** Found through its list, as some versions add `Type` to the name. */
  private typeOf(entity: EntityInfo) {
    return getNamedType(this.schema?.getQueryType()?.getFields()[lowerFirst(entity.plural)]?.type);
  }

  private fieldsOf(entity: EntityInfo) {
    const type = this.typeOf(entity);
    return isObjectType(type) ? type.getFields() : undefined;
  }
}
