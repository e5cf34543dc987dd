import type { CatalogColumn } from '../../../test/server/db/catalog/Catalog.js';
import { fieldTypes, type FieldTypeName } from '../../model/fieldTypes/index.js';
import { wordsOf } from '../labels.js';
import { literal } from '../literal.js';

/** Times for which the present would be a wrong answer that is easily overlooked. */
const NOT_NOW = /\b(expir\w*|due|deadline|until|ends?|birth\w*|born|dob)\b/;

function valueOf(text: string, type: FieldTypeName, options: Record<string, string> | undefined): unknown {
  if (type === 'boolean') return /^(t|true|1|f|false|0)$/i.test(text) ? /^[t1]/i.test(text) : undefined;
  if (type === 'list')
    return /^\{[\w,.-]*\}$/.test(text) && !/null/i.test(text) ? (text.match(/[\w.-]+/g) ?? []) : undefined;
  if (type === 'datetime' || type === 'bytes') return undefined;
  if (type === 'json') return fieldTypes.json.parse(text, {}) ?? undefined;
  return fieldTypes[type].coerce(text, options);
}

/** What a new row starts with, in TypeScript. Any other default is left to the database. */
export function initialOf(
  column: CatalogColumn,
  type: FieldTypeName,
  options?: Record<string, string>,
): string | undefined {
  const { constantDefault, hasDefault, isNullable, name } = column;
  if (constantDefault !== undefined) {
    const value = valueOf(constantDefault, type, options);
    return value === undefined ? undefined : literal(value);
  }
  if (hasDefault || isNullable) return undefined;
  if (type === 'datetime' && !NOT_NOW.test(wordsOf(name).join(' '))) return 'new Date()';
  return type === 'boolean' ? 'false' : undefined;
}
