import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import * as declarable from '../../../src/model/fieldTypes/declarable.js';
import type { ToMany } from '../../../src/model/relations.js';

/** A label, then what GraphQL's types cannot say, as lines that `entity-admin generate` reads. */
function described(label: string, hints: Record<string, string | boolean | undefined>): string {
  const lines = Object.entries(hints).flatMap(([name, value]) =>
    value ? `@${name}${value === true ? '' : ` ${value}`}` : [],
  );
  return lines.length > 0 ? `${label}\n\n${lines.join('\n')}` : label;
}

export function describeField(field: FieldInfo): string {
  const { label, typeName, constraints, reference } = field;
  const isAlways = field.attribute?.when === undefined;
  return described(label, {
    type: !reference && Object.hasOwn(declarable, typeName) && typeName,
    required: isAlways && constraints.required,
    unique: isAlways && constraints.unique,
    navigation: reference?.name,
    onDelete: reference?.onDelete !== 'restrict' && reference?.onDelete,
  });
}

export function describeToMany(relation: ToMany): string {
  if (relation.kind === 'hasMany')
    return described(relation.label, { foreignKey: relation.inverse.field.name });
  return described(relation.label, {
    through: relation.join.entity.name,
    from: relation.join.from.field.name,
  });
}
