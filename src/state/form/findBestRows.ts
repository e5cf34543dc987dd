import type { Backend, DataRow, ListQuery } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { compareField, type PositiveComparison } from '../../query/comparison.js';
import { ALL, and, isNone, isNull, NONE, or, type Filter } from '../../query/filter.js';

/** A longer label is looked for whole only, as each way to divide it is one more condition. */
const MOST_WORDS = 5;

const compare = (field: FieldInfo, comparison: PositiveComparison, values: string[]) =>
  compareField({ entity: field.entity, field, comparison, values, ignoreCase: true, ignoreAccents: true });

/** Rows whose label may be the whole text: one field holds it, or each holds a part, as in "Ada Lovelace". */
function wholeLabel(fields: readonly FieldInfo[], text: string): Filter[] {
  const words = text.split(/[\s,()]+/).filter(Boolean);
  const parts = words.flatMap((word, at) => [
    word,
    words.slice(0, at + 1).join(' '),
    words.slice(at).join(' '),
  ]);
  const holdsPart = (field: FieldInfo) => or(isNull(field.name), compare(field, 'in', [...new Set(parts)]));
  const isDivided = fields.length > 1 && words.length > 1 && words.length <= MOST_WORDS;
  return [
    isDivided ? and(...fields.map(holdsPart)) : NONE,
    or(...fields.map((field) => compare(field, 'equal', [text]))),
  ];
}

/** The rows that answer a search best, which need not be on its first page. `naming` are the fields of their labels. */
export async function findBestRows(
  backend: Backend,
  entity: EntityInfo,
  query: ListQuery,
  naming: readonly FieldInfo[],
  text: string,
): Promise<DataRow[]> {
  const fields = naming.filter((field) => field.comparesAs === 'text' && !field.reference);
  // A label mostly starts with its first field, but one with a branch need not.
  const [start = NONE, ...otherStarts] = fields.map((field) => compare(field, 'startsWith', [text]));
  const pages = await Promise.all(
    [...wholeLabel(fields, text), start, or(...otherStarts)]
      .filter((filter) => !isNone(filter))
      .map((filter) => backend.list(entity, { ...query, filter: and(query.filter ?? ALL, filter) })),
  );
  return pages.flatMap(({ rows }) => rows);
}
