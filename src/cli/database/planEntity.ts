import type { CatalogColumn } from '../../../test/server/db/catalog/Catalog.js';
import { stampNamed } from '../../data/stampNamed.js';
import type { EntityOptions } from '../../model/options.js';
import { labelFor, wordsOf } from '../labels.js';
import type { AttributePlan, EntityPlan } from '../plan.js';
import { withoutCreate } from '../secrets.js';
import { isIdLike, isRandomKey, isRowid, keyKindOf, uniquesOf } from './chooseKey.js';
import { holdsInstants } from './chooseType.js';
import { findReferences, type Reference, type Source } from './findReferences.js';
import { isDeletionMark, isWritable, planFields, type FieldPlan } from './planFields.js';
import type { Survey } from './surveyDatabase.js';

const CREATED: AttributePlan = {
  kind: 'attribute',
  name: 'created',
  label: 'Created',
  type: 'datetime',
  stamp: 'created',
  isInherited: true,
};

const needsValue = ({ isNullable, hasDefault }: CatalogColumn) => !isNullable && !hasDefault;

/** The columns that the server fills in. */
function systemColumnsOf({ table, key }: Source) {
  const free = table.columns.filter(
    (column) => !key.columns.includes(column) && !column.isGenerated && !column.isDenied,
  );
  const stamp = (kind: string) =>
    free.find((column) => holdsInstants(column) && stampNamed(column.name) === kind);
  return {
    created: stamp('created'),
    modified: stamp('modified'),
    _version: free.find(
      ({ name, family, isArray }) =>
        table.kind === 'table' &&
        family === 'integer' &&
        !isArray &&
        wordsOf(name).join(' ') === 'lock version',
    ),
  };
}

function reasonToLeaveOut(column: CatalogColumn, { table }: Source): string | undefined {
  if (column.isDenied) return 'this role may not read it';
  if (column.baseType === 'tsvector' && (table.hasTriggers || !needsValue(column)))
    return 'it is a tsvector, which only serves a search index';
  if (/^(vector|halfvec|sparsevec)$/.test(column.baseType) && !needsValue(column))
    return 'it is a vector, which people do not read or type';
  return undefined;
}

type KeyPlan = Pick<EntityPlan, 'hasRandomKey' | 'namedKey'> & { options: EntityOptions };

/** A key of one column that is no field. */
function planOwnKey(column: CatalogColumn, source: Source, note: (text: string) => void): KeyPlan {
  const key = keyKindOf(column);
  const isRandom = isRandomKey(column, source.table);
  const isNeeded = !column.hasDefault && isWritable(source);
  const isKeyGiven = isNeeded && (key === 'text' ? !isRandom : key !== 'uuid' && !isIdLike(column.name));
  if (isNeeded && !isKeyGiven) {
    const made =
      key === 'uuid'
        ? 'a random UUID'
        : isRandom
          ? 'random text like the stored keys'
          : 'the highest key plus one';
    note(`.${column.name} has no default, so a new row gets ${made}`);
  }
  const isPlainId = isIdLike(column.name) && !(isKeyGiven && column.maxLength);
  return {
    options: {
      ...(key !== 'uuid' && { key }),
      ...(isKeyGiven !== (key === 'text') && { isKeyGiven }),
    },
    hasRandomKey: isRandom || isRowid(column),
    namedKey: isPlainId
      ? undefined
      : { label: labelFor(column.name) || 'ID', maxLength: isKeyGiven ? column.maxLength : undefined },
  };
}

/** A key that is made of fields: of none, of several, or of one that is a reference. */
function planFieldKey(
  { key }: Source,
  fields: Map<CatalogColumn, FieldPlan>,
  references: Map<CatalogColumn, Reference>,
): KeyPlan {
  const keyField = key.columns.flatMap((column) => fields.get(column)?.name ?? []);
  const [only, second] = key.columns;
  if (!only || second) return { options: { key: 'text', keyField }, hasRandomKey: !only };
  // On SQLite, Django refers to an `integer` key with a `bigint` column.
  const kind = keyKindOf(
    only.family === 'bigint' ? only : (references.get(only)?.target.key.columns[0] ?? only),
  );
  return {
    options: { ...(kind !== 'uuid' && { key: kind }), keyField: keyField[0] },
    hasRandomKey: kind !== 'uuid',
  };
}

/** A table's model, without the lists of rows that refer to it. */
export function planEntity(
  source: Source,
  sources: readonly Source[],
  survey: Survey,
  notes: string[],
): EntityPlan {
  const { table, key, path, name, label, pluralLabel } = source;
  const note = (text: string) => notes.push(`${path}${text}.`);
  if (key.note) note(` ${key.note}`);
  const references = findReferences(source, sources, notes);
  const [first, second] = key.columns;
  const id = first && !second && !references.has(first) ? first : undefined;
  const system = { id, ...systemColumnsOf(source) };

  const unmapped = table.columns.filter(
    (column) => !Object.values(system).includes(column) && !isRowid(column),
  );
  const kept = unmapped.filter((column) => {
    const reason = reasonToLeaveOut(column, source);
    if (reason) note(`.${column.name} is left out: ${reason}`);
    else if (column.family === 'other' && !column.isArray && !references.has(column))
      note(`.${column.name} is plain text, as no field type matches ${column.declaredType}`);
    else if (isDeletionMark(column) && isWritable(source))
      note(
        `.${column.name} is an ordinary field: marked rows are listed, and deleting a row here removes it for good`,
      );
    return !reason;
  });
  const fields = planFields(kept, { source, references, survey });
  const { options, ...keyPlan } = id
    ? planOwnKey(id, source, note)
    : planFieldKey(source, fields, references);
  const columns = Object.entries(system).flatMap(([field, column]) =>
    column && !(field === 'id' && column.name === 'id') ? [[field, column.name] as const] : [],
  );

  const entity: EntityPlan = {
    name,
    label,
    options: {
      pluralLabel,
      table: path,
      ...options,
      columns: columns.length > 0 ? Object.fromEntries(columns) : undefined,
    },
    ...keyPlan,
    isUser: false,
    members: [...fields.values(), ...(system.created ? [CREATED] : [])],
    uniques: [key.columns, ...uniquesOf(table).filter((unique) => unique.length > 1)]
      .filter((unique) => unique.length > 0 && unique.every((column) => fields.has(column)))
      .map((unique) => unique.map((column) => (fields.get(column) as FieldPlan).name)),
    actions: isWritable(source) ? ['read', 'create', 'update', 'delete'] : ['read'],
  };
  for (const column of unmapped.filter(needsValue)) {
    const field = fields.get(column);
    if (!field && column.baseType !== 'tsvector') withoutCreate(entity, column.name, notes);
    else if (field?.kind === 'attribute' && field.type === 'bytes')
      withoutCreate(entity, column.name, notes, 'can only be downloaded');
  }
  return entity;
}
