import type { Selection } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { RemoteSchema } from './RemoteSchema.js';

/** The part of a selection that the server has fields for. */
export function narrowSelection(
  schema: RemoteSchema,
  entity: EntityInfo,
  selection: Selection = {},
): Selection {
  const absent = schema.absentFields(entity);
  const relations = Object.entries(selection.relations ?? {})
    .map(([name, inner]) => [entity.relation(name), inner] as const)
    .filter(([relation]) => relation.kind === 'belongsTo' || schema.hasNavigation(relation))
    .map(([{ name, target }, inner]) => [name, narrowSelection(schema, target, inner)] as const);
  return {
    fields: (selection.fields ?? entity.fields.map(({ name }) => name)).filter(
      (name) => !absent.includes(name) && !entity.field(name).isFormula,
    ),
    relations: Object.fromEntries(relations),
    take: selection.take,
  };
}
