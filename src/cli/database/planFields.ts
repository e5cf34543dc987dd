import type { CatalogColumn } from '../../../test/server/db/catalog/Catalog.js';
import type { FieldTypeName } from '../../model/fieldTypes/index.js';
import { lowerFirst, upperFirst } from '../../model/naming.js';
import { labelFor, wordsOf } from '../labels.js';
import { Names } from '../Names.js';
import type { AttributePlan, BelongsToPlan } from '../plan.js';
import { claimNavigation, stemOf } from '../planRelations.js';
import { looksSecret } from '../secrets.js';
import { keyKindOf, uniquesOf } from './chooseKey.js';
import { chooseType } from './chooseType.js';
import type { Reference, Source } from './findReferences.js';
import { identifierOf } from './identifierOf.js';
import { initialOf } from './initialOf.js';
import type { Survey } from './surveyDatabase.js';

export type FieldPlan = AttributePlan | BelongsToPlan;

interface Context {
  source: Source;
  references: Map<CatalogColumn, Reference>;
  survey: Survey;
}

export const isDeletionMark = ({ name }: CatalogColumn): boolean =>
  /^(deleted|discarded) (at|on)$|^(is )?deleted$/.test(wordsOf(name).join(' '));

export const isWritable = ({ table, key }: Source): boolean =>
  table.kind === 'table' && key.columns.length > 0;

/** A column whose own name is free gets it, before another column can be given that name. */
function nameColumns(columns: CatalogColumn[], { source, references }: Context, names: Names) {
  const wanted = (column: CatalogColumn) => {
    const name = identifierOf(column.name, 'column');
    return references.has(column) && stemOf(name) === name && name.length > 2 ? `${name}Id` : name;
  };
  const isExact = (column: CatalogColumn) => Number(wanted(column) === column.name);
  return new Map(
    columns
      .toSorted((a, b) => isExact(b) - isExact(a))
      .map((column) => [
        column,
        names.claim(wanted(column), lowerFirst(source.name) + upperFirst(wanted(column))),
      ]),
  );
}

/** A default that is left to the database frees the form from asking. */
function writingOf(column: CatalogColumn, initial: string | undefined, source: Source) {
  if (!isWritable(source)) return {};
  if (column.isGenerated) return { isReadonly: true };
  const isNeeded = !column.isNullable || source.key.columns.includes(column);
  const isKey = source.key.columns.length === 1 && source.key.columns[0] === column;
  return {
    initial,
    isRequired: isNeeded && (!column.hasDefault || initial !== undefined),
    isUnique: !isKey && uniquesOf(source.table).some((unique) => unique.length === 1 && unique[0] === column),
  };
}

/** An order's `ship_name` does not name the order. */
const MINOR = /^(ship|shipping|billing|delivery) |(address|line) ?2$|\b(birth\w*|courtesy)\b/;

function prominenceOf(column: CatalogColumn): FieldPlan['prominence'] {
  if (isDeletionMark(column) || wordsOf(column.name).at(-1) === 'year') return 'high';
  return column.isNullable && MINOR.test(wordsOf(column.name).join(' ')) ? 'low' : undefined;
}

/** `Required` refuses empty text and an empty list, which `NOT NULL` does not. */
function blankOf(
  column: CatalogColumn,
  type: FieldTypeName,
  { source, survey }: Context,
): string | undefined {
  if (type === 'list') return '[]';
  if (column.family !== 'text' || !['string', 'text'].includes(type)) return undefined;
  const isSeenEmpty = survey.textUses.get(column)?.hasEmpty && !looksSecret(column.name, source.name);
  return column.constantDefault === '' || isSeenEmpty ? "''" : undefined;
}

function planAttribute(column: CatalogColumn, name: string, context: Context): AttributePlan {
  const { source, survey } = context;
  const { maxLength, min, max, ...type } = chooseType(column, source.table, survey);
  const writing = writingOf(column, initialOf(column, type.type, type.options), source);
  const isKeyPart = source.key.columns.includes(column);
  const blank = writing.isRequired && !isKeyPart ? blankOf(column, type.type, context) : undefined;
  return {
    kind: 'attribute',
    name,
    label: labelFor(column.name) || labelFor(name),
    ...type,
    ...writing,
    ...(isWritable(source) && !column.isGenerated && { maxLength, min, max }),
    ...(blank && { blank, isRequired: false, initial: writing.initial ?? blank }),
    ...(['json', 'list', 'bytes'].includes(type.type) && { isUnique: false }),
    // The key of something that has no model says nothing to people.
    ...(/(^| )id$|^[fsu]id$/.test(wordsOf(column.name).join(' ')) && !isKeyPart && { isOpaque: true }),
    prominence: prominenceOf(column),
  };
}

function planReference(column: CatalogColumn, name: string, names: Names, context: Context): BelongsToPlan {
  const { source, references } = context;
  const { target, onDelete } = references.get(column) as Reference;
  const stem = stemOf(name);
  const isSecond = [...references].some(
    ([other, reference]) => reference.target === target && !other.isNullable,
  );
  const [key = column] = target.key.columns;
  const kind = keyKindOf(key);
  // Django calls the key of a table that extends another `…_ptr_id`.
  const said = wordsOf(column.name)
    .join(' ')
    .replace(/( ptr)? (id|uuid|fk|no|code|key)$/, '');
  return {
    kind: 'belongsTo',
    name,
    // Prisma calls the two columns of a join table A and B.
    label: said.length > 1 ? labelFor(said) : target.label,
    ...writingOf(column, initialOf(column, kind === 'text' ? 'string' : kind), source),
    target: target.name,
    navigation: claimNavigation(names, stem, target.name),
    onDelete,
    prominence: isSecond && column.isNullable ? 'low' : undefined,
  };
}

/** A field for each of some columns of a table. */
export function planFields(columns: CatalogColumn[], context: Context): Map<CatalogColumn, FieldPlan> {
  const names = new Names();
  const named = nameColumns(columns, context, names);
  return new Map(
    columns.map((column) => {
      const name = named.get(column) as string;
      const field = context.references.has(column)
        ? planReference(column, name, names, context)
        : planAttribute(column, name, context);
      return [
        column,
        { ...field, column: name === column.name ? undefined : column.name, help: column.comment },
      ];
    }),
  );
}
