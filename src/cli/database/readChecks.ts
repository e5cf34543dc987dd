import type { CatalogColumn, CatalogTable } from '../../../test/server/db/catalog/Catalog.js';

/** What simple checks on one column allow. The database enforces the others. */
export interface Allowed {
  values?: string[];
  min?: string;
  max?: string;
}

const QUOTED = /'((?:[^']|'')*)'|"((?:[^"]|"")*)"|`([^`]*)`/g;
const CAST = /::(character varying|double precision|[\w.]+)(\(\d+(,\d+)?\))?(\[\])?/g;
const NUMBER = String.raw`(-?\d+(?:\.\d+)?)`;

/**
 * A condition without casts and parentheses, in which the column is `@` and each text is `?`. PostgreSQL's
 * `(kind)::text = ANY (ARRAY['a'::text])` becomes `@ in ?`, as SQLite's `kind in ('a')` does.
 */
function outline(condition: string, column: string): { form: string; texts: string[] } {
  const texts: string[] = [];
  const form = condition
    .replace(/'(-[\d.]+)'::(?=integer|bigint|numeric)/g, '$1::')
    .replace(QUOTED, (_, text?: string) => {
      if (text === undefined) return '@';
      texts.push(text.replaceAll("''", "'"));
      return '?';
    })
    .replace(CAST, '')
    .toLowerCase()
    .replace(/[\p{L}_][\p{L}\w$]*/gu, (word) =>
      word === column.toLowerCase() || word === 'value' ? '@' : word,
    )
    .replace(/[\s()[\]]+/g, ' ')
    .replace('= any array', 'in')
    .replace(/^ ?@ is null or | or @ is null ?$/, '')
    .replace(new RegExp(`@ between ${NUMBER} and ${NUMBER}`), '@ >= $1 and @ <= $2');
  return { form: form.trim(), texts };
}

export function readChecks(table: CatalogTable, column: CatalogColumn): Allowed {
  const allowed: Allowed = {};
  const isWhole = column.family === 'integer' || column.family === 'bigint';
  for (const { condition, columns, isPartial } of table.constraints) {
    if (!condition || isPartial || columns.length !== 1 || columns[0] !== column.name) continue;
    const { form, texts } = outline(condition, column.name);
    if (/^@ in \?( ?, ?\?)*$/.test(form)) allowed.values = texts;
    const bounds = form.split(' and ').map((part) => new RegExp(`^@ ?([<>])(=?) ?${NUMBER}$`).exec(part));
    if (!bounds.every((bound) => bound !== null)) continue;
    for (const [, side, orEqual, digits = ''] of bounds) {
      const isWholeStep = isWhole && !digits.includes('.');
      if (!orEqual && !isWholeStep) continue;
      const bound = orEqual ? digits : String(BigInt(digits) + (side === '>' ? 1n : -1n));
      allowed[side === '>' ? 'min' : 'max'] = bound;
    }
  }
  return allowed;
}
