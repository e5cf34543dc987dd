import type { EntityInfo } from '../../model/EntityInfo.js';
import { keyPartsOf } from '../../model/existingTable.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { foldCase } from '../../query/text.js';
import { textOf, type Sheet } from '../file/Sheet.js';

/** For each column, the field that it fills, or the navigation for which it names a record. */
export type Mapping = readonly (string | undefined)[];

const simplify = (name: string) => foldCase(name.normalize('NFKC')).replace(/[\s_\-.*:\u200b]/g, '');

/** The fields that a column can stand for. A key that is made of fields is given by those. */
export const fillableFieldsOf = (entity: EntityInfo): FieldInfo[] =>
  entity.storedFields.filter(
    (field) => field.storedAs !== 'bytes' && !(field === entity.idField && keyPartsOf(entity)),
  );

type Names = [header: string, target: string][];

/** What a column may be called, from the surest to the loosest. */
function namesOf(entity: EntityInfo): Names[] {
  const fields = fillableFieldsOf(entity);
  const ownNames = [entity.name, entity.name.replace(/Entity$/, ''), entity.label];
  const keyNames = keyPartsOf(entity)
    ? []
    : [String(entity.options.keyField ?? 'id'), ...ownNames.map((name) => `${name} id`)];
  const references = fields.flatMap((field) => field.reference ?? []);
  return [
    [...fields, ...references].map(({ name }) => [name, name]),
    fields.map(({ label, name, reference }) => [label, reference?.name ?? name]),
    references.map(({ field }) => [`${field.label} id`, field.name]),
    keyNames.map((name) => [name, 'id']),
  ];
}

/** Matches by name or label, ignoring case, spaces and underscores. No field gets two columns. */
export function matchColumns(entity: EntityInfo, headers: readonly string[]): Mapping {
  const fields = fillableFieldsOf(entity);
  const exact = headers.map((header) => fields.find(({ name }) => name === header)?.name);
  const mapping = exact.map((name, at) => (exact.indexOf(name) === at ? name : undefined));
  const simplified = headers.map(simplify);
  for (const [name, target] of namesOf(entity).flat()) {
    const wanted = simplify(name);
    const at = simplified.findIndex((header, index) => header !== '' && header === wanted && !mapping[index]);
    if (at >= 0 && !mapping.includes(target)) mapping[at] = target;
  }
  return mapping;
}

/** As `matchColumns`, but a hidden column gets only a field that no visible one has. */
export function matchSheet(entity: EntityInfo, { rows, columns }: Sheet, header: number): Mapping {
  const titles = rows[header]?.cells.map((cell) => textOf(cell).trim()) ?? [];
  const [visible = [], hidden = []] = [false, true].map((isHidden) =>
    matchColumns(
      entity,
      titles.map((title, at) => ((columns?.[at]?.isHidden ?? false) === isHidden ? title : '')),
    ),
  );
  return Array.from({ length: columns?.length ?? titles.length }, (_, at) =>
    visible.includes(hidden[at]) ? visible[at] : (visible[at] ?? hidden[at]),
  );
}

/** The column that a problem with a field belongs to, or -1. Either column of a reference stands in for the other. */
export function columnOf(entity: EntityInfo, mapping: Mapping, name: string | undefined): number {
  if (name === undefined) return -1;
  const relation = entity.findRelation(name);
  const twin = relation?.kind === 'belongsTo' ? relation.field.name : entity.findField(name)?.reference?.name;
  return mapping.includes(name) || !twin ? mapping.indexOf(name) : mapping.indexOf(twin);
}
