import type { Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { htmlOfLines, linesOfHtml } from '../../model/fieldTypes/htmlLines.js';
import { isEmpty } from '../../query/isEmpty.js';
import { composeAccents } from '../columns/plainText.js';
import type { PlannedRow } from './ImportJob.js';

const isBlank = (field: FieldInfo, value: unknown) =>
  isEmpty(value) || (field.storedAs !== 'json' && (value as { length?: number }).length === 0);

/** A spreadsheet does not keep the kind of a line break, or how an accent is encoded. */
const asSaved = (text: unknown) => composeAccents(String(text)).replace(/\r\n?/g, '\n');

function isUnchanged(field: FieldInfo, value: unknown, stored: unknown): boolean {
  // A file has only the words of rich text. Where those are as they were exported, the markup stays.
  if (
    field.isRichText &&
    typeof stored === 'string' &&
    asSaved(value ?? '') === asSaved(htmlOfLines(linesOfHtml(stored)))
  )
    return true;
  if (isBlank(field, value) || isBlank(field, stored)) return isBlank(field, value) && isBlank(field, stored);
  return field.isSame(value, stored) || (field.comparesAs === 'text' && asSaved(value) === asSaved(stored));
}

/**
 * What to send for a row. A stored one sends what differs, so that a read-only column does no harm. A new one leaves
 * out its empty cells, so that they get their defaults, as in a form.
 */
export function changesOf(entity: EntityInfo, { values, stored }: PlannedRow): Values {
  const changes: Values = {};
  for (const field of entity.fields) {
    const value = values[field.name];
    if (value === undefined || (stored && field === entity.idField)) continue;
    if (stored ? isUnchanged(field, value, stored[field.name]) : value === null) continue;
    changes[field.name] = value === null && field.storedAs === 'list' ? [] : value;
  }
  return changes;
}
