import { NAME, NAME_RULE } from '../../../src/model/naming.js';

type Kind = 'table' | 'column';

/** What either database keeps for itself. */
const RESERVED: Readonly<Record<Kind, RegExp>> = {
  table: /^(pg_|[Ss][Qq][Ll][Ii][Tt][Ee]_)/,
  column: /^(tableoid|xmin|xmax|cmin|cmax|ctid)$/,
};

/** Why a name would not work on both databases, or undefined where it would. */
export function objectionTo(name: string, kind: Kind): string | undefined {
  if (kind === 'column' && /^(true|false)$/i.test(name))
    return `SQLite would read the word ${name.toLowerCase()} in any statement as this column. Choose another name.`;
  if (!RESERVED[kind].test(name)) return undefined;
  return kind === 'table'
    ? `The name "${name}" starts like a database's own tables. Choose another.`
    : `PostgreSQL keeps the name "${name}" for a column of its own. Choose another, or another letter case.`;
}

export function checkName(name: string, kind: Kind): void {
  if (typeof name !== 'string' || !NAME.test(name))
    throw new Error(`The name "${name}" must be ${NAME_RULE}.`);
  const objection = objectionTo(name, kind);
  if (objection) throw new Error(objection);
}
