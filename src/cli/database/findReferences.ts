import type {
  CatalogColumn,
  CatalogConstraint,
  CatalogTable,
} from '../../../test/server/db/catalog/Catalog.js';
import type { OnDelete } from '../../model/options.js';
import { wordsOf } from '../labels.js';
import { keyKindOf, type Key } from './chooseKey.js';
import { rowWordsOf, type EntityName } from './nameTables.js';

/** A table that gets a model. */
export interface Source extends EntityName {
  table: CatalogTable;
  /** As the option `table` spells it. */
  path: string;
  key: Key;
}

export interface Reference {
  target: Source;
  onDelete?: OnDelete | undefined;
}

/** What may stand before a table's name, as in `parent_category_id`. `stripe_customer_id` is another system's. */
const ROLE =
  /^(parent|child|from|to|source|target|original|previous|next|default|primary|current|last|main|home|billing|shipping|manager|owner|author|assigned|sender|recipient|\w+ed (by|to))$/;
const PERSON = /^(author|owner|creator|assignee|reviewer|sender|recipient|\w+ed by)$/;

const kindOf = (column: CatalogColumn) => (column.family === 'bigint' ? 'integer' : column.family);

function fits(column: CatalogColumn, { key }: Source): boolean {
  const [target, second] = key.columns;
  return target !== undefined && !second && !column.isArray && kindOf(column) === kindOf(target);
}

/** The table that a column's name points at, where only one is plain. */
function guessTarget(column: CatalogColumn, source: Source, sources: readonly Source[]): Source | undefined {
  const words = wordsOf(column.name);
  const stem = words.join(' ').replace(/ (id|uuid)$/, '');
  if (stem === words.join(' ') && !stem.endsWith('ed by')) return undefined;
  const isPolymorphic = source.table.columns.some(({ name }) =>
    [`${stem} type`, `${stem} model`, `${stem} table`].includes(wordsOf(name).join(' ')),
  );
  if (isPolymorphic) return undefined;
  if (stem === 'parent') return source;

  const tables = sources.filter(({ table }) => table.kind === 'table');
  const named = (phrase: string) => {
    const phraseOf = ({ table }: Source) => rowWordsOf(table.name).join(' ');
    const exact = tables.filter((each) => phraseOf(each) === phrase);
    // Django puts its application's name first, as in `auth_user`.
    const found =
      exact.length > 0 || phrase !== 'user' ? exact : tables.filter((each) => phraseOf(each) === 'auth user');
    return found.length === 1 ? found[0] : found.find(({ table }) => table.schema === source.table.schema);
  };
  const plain = named(stem);
  // In `accounts`, an `account_id` is the row's own name elsewhere.
  if (plain) return plain === source ? undefined : plain;
  const parts = stem.split(' ');
  for (let at = 1; at < parts.length; at++) {
    const target = ROLE.test(parts.slice(0, at).join(' ')) && named(parts.slice(at).join(' '));
    if (target) return target;
  }
  // A `created_by` of text is as likely to hold a name.
  return PERSON.test(stem) && !(column.family === 'text' && words.at(-1) === 'by')
    ? named('user')
    : undefined;
}

/** The reference that a foreign key makes, or else why it makes none. */
function follow(
  { columns, target: named, onDelete }: CatalogConstraint,
  source: Source,
  sources: readonly Source[],
): { column: CatalogColumn; reference: Reference } | string {
  const target = sources.find(({ table }) => table.schema === named?.schema && table.name === named?.name);
  if (!target) return `${named?.name} is left out`;
  const [key, second] = target.key.columns;
  if (second) return `${target.path} has a key of several columns`;
  const column = source.table.columns.find(
    ({ name }) => name === columns[named?.columns.indexOf(key?.name ?? '') ?? -1],
  );
  if (!key || !column) return `it leads to another column than the key of ${target.path}`;
  // SQLite does not ask that the two are of one type.
  const isText = keyKindOf(key) === 'text' || (key.family === 'uuid' && column.family === 'text');
  if (!fits(column, target) && !isText && column.declaredType !== '')
    return `its type is not that of the key of ${target.path}`;
  const carriesOver = onDelete === 'cascade' || (onDelete === 'setNull' && column.isNullable);
  return { column, reference: { target, onDelete: carriesOver ? onDelete : undefined } };
}

/** The references of a table's foreign keys, and those that its columns' names suggest. */
export function findReferences(
  source: Source,
  sources: readonly Source[],
  notes: string[],
): Map<CatalogColumn, Reference> {
  const { table, path, key } = source;
  const references = new Map<CatalogColumn, Reference>();
  const foreignKeys = table.constraints
    .filter(({ kind }) => kind === 'reference')
    .toSorted((a, b) => a.columns.length - b.columns.length);
  for (const foreignKey of foreignKeys) {
    const found = follow(foreignKey, source, sources);
    if (typeof found === 'string')
      notes.push(
        `The foreign key on ${path} (${foreignKey.columns.join(', ')}) gives no reference: ${found}.`,
      );
    else if (!references.has(found.column)) references.set(found.column, found.reference);
  }
  // A reference keeps its target from being deleted, which a row of a view must not do.
  if (table.kind !== 'table') return references;
  for (const column of table.columns) {
    const isDeclared =
      references.has(column) ||
      foreignKeys.some(({ columns }) => columns.length === 1 && columns[0] === column.name);
    const isOwnKey = key.columns.length === 1 && key.columns[0] === column && column.hasDefault;
    const target = isDeclared || isOwnKey ? undefined : guessTarget(column, source, sources);
    if (!target || !fits(column, target) || target.key.columns[0] === column) continue;
    references.set(column, { target });
    notes.push(`${path}.${column.name} has no foreign key, and is taken to refer to ${target.path}.`);
  }
  return references;
}
