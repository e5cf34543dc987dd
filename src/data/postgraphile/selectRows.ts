import type { DataRow, Selection, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { badQuery } from '../../query/EntityError.js';
import { readValue } from '../readRow.js';
import { selectedFields } from '../selectedFields.js';
import { fromColumn } from './columnValues.js';
import type { Mappings } from './Mapping.js';

/** A selection as GraphQL, with the way to read its result. */
interface RowSelection {
  text: string;
  read(this: void, wire: Values): DataRow;
}

/** Leaves out formulas, and the to-many relations that the schema has no field for. */
export function selectRows(mappings: Mappings, entity: EntityInfo, selection: Selection = {}): RowSelection {
  const mapping = mappings.of(entity);
  const fields = selectedFields(entity, selection).flatMap((field) =>
    (field.isFormula ? [] : mapping.columnsOf(field.name)).map((column) => ({ field, column })),
  );
  const relations = Object.entries(selection.relations ?? {}).flatMap(([name, inner]) => {
    const relation = entity.relation(name);
    const navigation = mapping.navigationOf(relation);
    if (!navigation && relation.kind === 'belongsTo')
      throw badQuery(`PostGraphile has no foreign key for ${entity.name}.${relation.field.name}.`);
    if (!navigation) return [];
    const { text, read } = selectRows(mappings, relation.target, inner);
    const { isList } = relation;
    const take = isList ? inner.take : 1;
    const limit = take === undefined ? '' : `(first: ${take})`;
    const isConnection = relation.kind !== 'belongsTo';
    // The alias cannot clash with a column, as no attribute starts with an underscore.
    return {
      name,
      read(this: void, value: Values) {
        if (!isConnection) return read(value);
        const rows = (value.nodes as Values[]).map(read);
        return isList ? rows : (rows[0] ?? null);
      },
      text: `_${name}: ${navigation}${isConnection ? `${limit} { nodes ${text} }` : ` ${text}`}`,
    };
  });
  const parts = new Set([...fields.map(({ column }) => column.name), ...relations.map(({ text }) => text)]);
  return {
    text: `{ ${[...parts].join(' ')} }`,
    read(wire) {
      const row: Values = {};
      for (const { field, column } of fields)
        row[field.name] = readValue(
          field,
          field === entity.idField ? mapping.idOf(wire) : fromColumn(column, wire[column.name], field),
        );
      for (const { name, read } of relations) {
        const value = wire[`_${name}`] as Values | null;
        row[name] = value && read(value);
      }
      return row as DataRow;
    },
  };
}
