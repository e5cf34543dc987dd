import type { CatalogColumn, CatalogTable } from '../../../test/server/db/catalog/Catalog.js';
import { stampNamed } from '../../data/stampNamed.js';
import { upperFirst } from '../../model/naming.js';
import { optionLabels, wordsOf } from '../labels.js';
import type { AttributePlan } from '../plan.js';
import { looksLong } from '../scalars.js';
import { readChecks } from './readChecks.js';
import type { Survey } from './surveyDatabase.js';

export type TypePlan = Pick<AttributePlan, 'type' | 'options' | 'isOpaque' | 'maxLength' | 'min' | 'max'>;

const SHORT = /(name|title|subject|email|url|uri|path|slug|code|key|id|type|status|phone)$/i;

/** Labels by stored value. One that is written for people already, such as `PG-13` or `on hold`, stays as it is. */
function optionsOf(values: string[] | undefined): Record<string, string> | undefined {
  if (!values?.length || values.includes('')) return undefined;
  const spelt = optionLabels(values);
  const labels = values.map((value) => (/^\w+$/.test(value) ? (spelt[value] ?? value) : upperFirst(value)));
  const areDistinct = new Set(labels).size === values.length;
  return Object.fromEntries(values.map((value, at) => [value, areDistinct ? (labels[at] ?? value) : value]));
}

/** SQLite has no type for times, and many programs count seconds or milliseconds from 1970. */
export function holdsInstants({ family, name, sample, isArray, castType }: CatalogColumn): boolean {
  if (family === 'datetime') return !isArray;
  if (castType !== undefined || (family !== 'integer' && family !== 'bigint')) return false;
  const isNamedSo = stampNamed(name) || /^(at|time|timestamp|date)$/.test(wordsOf(name).at(-1) ?? '');
  return Boolean(isNamedSo) && /^[1-4](\d{9}|\d{12})$/.test(String(sample));
}

function isLong(column: CatalogColumn, table: CatalogTable, { textUses }: Survey): boolean {
  const { name, maxLength = Infinity, declaredType } = column;
  if (textUses.get(column)?.hasProse) return true;
  if (maxLength <= 255) return false;
  // Whoever writes varchar for some columns means something by text.
  const isSetApart =
    /^(text|clob)$/i.test(declaredType) &&
    table.kind === 'table' &&
    table.columns.some((other) => /^n?varchar|^character varying/i.test(other.declaredType));
  return looksLong(name) || /^(content|message|text)$/i.test(name) || (isSetApart && !SHORT.test(name));
}

export function chooseType(column: CatalogColumn, table: CatalogTable, survey: Survey): TypePlan {
  const { family, isArray, baseType, maxLength } = column;
  if (isArray) return { type: family === 'json' || column.isNested ? 'json' : 'list' };
  if (holdsInstants(column)) return { type: 'datetime' };
  const { values, min, max } = readChecks(table, column);
  if (family === 'text' || family === 'enum') {
    // A char(n) pads its values.
    const isPadded = baseType === 'bpchar' && values?.some(({ length }) => length !== maxLength);
    const options = isPadded ? undefined : optionsOf(column.labels ?? values);
    if (options) return { type: 'enum', options };
    return { type: isLong(column, table, survey) ? 'text' : 'string', maxLength };
  }
  if (family === 'other')
    return { type: /^(xml|\w*vector|hstore)$/.test(baseType) ? 'text' : 'string', isOpaque: true };
  return ['integer', 'bigint', 'float', 'decimal'].includes(family)
    ? { type: family, min, max }
    : { type: family };
}
