import { compareField, positiveOf } from '../query/comparison.js';
import { ALL, and, mapLeaves, NONE, not, or, related, type Filter } from '../query/filter.js';
import { foldAccents } from '../query/foldAccents.js';
import { AttrUtils, standardise } from './AttrUtils.js';
import type { EntityInfo } from './EntityInfo.js';
import { keyPartsOf } from './existingTable.js';
import type { FieldInfo } from './FieldInfo.js';
import { dateType, localDayRange } from './fieldTypes/dates.js';
import { labelOf } from './labelOf.js';
import type { SearchTerm } from './options.js';
import type { RelationInfo } from './relations.js';

/** Further words would only slow the query, and run into the server's limit on conditions. */
const MOST_WORDS = 6;

function termOf(field: FieldInfo, text: string, locale: string | undefined): SearchTerm | null {
  const { crud, type, options = {} } = field;
  // The ready transform knows nothing of a format, and would take 15% for 15.
  const isOutdone = crud?.format && crud.searchTransform === AttrUtils.standardiseFloat;
  if (crud?.searchTransform && !isOutdone) return crud.searchTransform(text, options);
  if (field.comparesAs === 'nothing' || type.isFile) return null;
  if (field.operandType.comparesAs === 'text') return AttrUtils.standardiseString(text);
  if (type.hasOptions) return AttrUtils.standardiseEnum(text, options);
  return standardise(type.storedAs === 'datetime' ? dateType : type, text, locale);
}

function matchLabel({ name, target }: RelationInfo, text: string, locale: string | undefined): Filter {
  const fields = labelOf(target).fields.filter((candidate) => !candidate.reference);
  return related(name, or(...fields.map((candidate) => matchField(candidate, text, locale))));
}

function matchField(field: FieldInfo, text: string, locale: string | undefined): Filter {
  const { entity, crud, reference } = field;
  if (reference && !crud?.searchTransform) return matchLabel(reference, text, locale);
  const term = termOf(field, text, locale);
  if (!term) return NONE;
  const values = [term.query].flat().filter((value) => field.toOperand(value) !== undefined);
  const isText = field.comparesAs === 'text';
  // `like` has wildcards, which only a transform of the app's own can have meant.
  const isLiteral =
    crud?.searchFunction === 'like' &&
    (crud.searchTransform ?? AttrUtils.standardiseString) === AttrUtils.standardiseString;
  const { positive, denied } = positiveOf(
    (isLiteral ? undefined : crud?.searchFunction) ?? (isText ? 'contains' : 'equal'),
  );
  const ignoreCase = /ignore_?case$/i.test(term.extraOptions?.case ?? '');
  const matches = values.map((value) => {
    if (field.storedAs !== 'datetime' || positive !== 'equal' || dateType.coerce(value) !== value) {
      return compareField({
        entity,
        field,
        comparison: positive,
        values: [value],
        ignoreCase,
        ignoreAccents: true,
      });
    }
    const { from, until } = localDayRange(value);
    return and(
      compareField({ entity, field, comparison: 'greaterThanOrEqual', values: [from] }),
      compareField({ entity, field, comparison: 'lessThan', values: [until] }),
    );
  });
  const match = denied ? not(or(...matches)) : or(...matches);
  return field.isFormula ? mapLeaves(match, (leaf) => ({ ...leaf, isSearch: true })) : match;
}

/** Whether people know an entity's rows by their keys, as they do by an order's number or a country's code. */
export function isKeyShown(entity: EntityInfo): boolean {
  const { storedAs, crud } = entity.idField;
  const { keyField } = entity.options;
  const hasParts = keyPartsOf(entity) !== undefined || (typeof keyField === 'object' && keyField.length > 1);
  return storedAs !== 'uuid' && !hasParts && (crud?.readFieldType ?? crud?.displayType) !== 'hidden';
}

const isKeySearched = (entity: EntityInfo) => isKeyShown(entity) && entity.idField.crud?.searchable !== false;

/** `#10431`, `Order 10431`, `Order 10431 (Ada Lovelace)` and `Ada Lovelace (Order 10431)` all mean the key 10431. */
function keyIn({ label }: EntityInfo, text: string): string {
  const named = [text, /\(([^()]+)\)$/.exec(text)?.[1]].find(
    (part) => part && foldAccents(part.slice(0, label.length + 1)) === foldAccents(`${label} `),
  );
  return (named?.slice(label.length).replace(/ \(.*\)$/s, '') ?? text).replace(/^\s*#?(?=.)/, '');
}

/** The row whose whole key is the text. */
export function keyFilter(entity: EntityInfo, text: string, locale?: string): Filter {
  const field = entity.idField;
  if (!isKeySearched(entity)) return NONE;
  const keys = [text.trim(), keyIn(entity, text.trim())].flatMap((key) => field.parse(key, locale) ?? []);
  const values = [...new Set(keys)];
  return compareField({ entity, field, comparison: 'in', values, ignoreCase: true, ignoreAccents: true });
}

/** The fields that a search looks in: those marked `searchable`, else those that name a row, and a key that is shown. */
export function searchFieldsOf(entity: EntityInfo): FieldInfo[] {
  const marked = entity.fields.filter((field) => field.crud?.searchable && !field.isWriteOnly);
  const fields = marked.length > 0 ? marked : labelOf(entity).fields;
  return isKeySearched(entity) ? [...new Set([...fields, entity.idField])] : fields;
}

/** Rows where one field matches the text or, so that "Ada Lovelace" finds a first and a last name, each word matches some field. */
export function searchFilter(fields: readonly FieldInfo[], text: string, locale?: string): Filter {
  const phrase = text.trim();
  if (phrase === '') return ALL;
  // The 12 of "Room 12" is no key, so the key has to match the whole text, unless the model asks for more.
  const key = fields.find(({ name, crud }) => name === 'id' && !crud?.searchable);
  const others = fields.filter((field) => field !== key);
  const children =
    fields[0]?.entity.relations.filter(
      ({ kind, isList, crud }) => kind === 'hasMany' && !isList && crud?.searchable,
    ) ?? [];
  const anyField = (part: string) =>
    or(
      ...others.map((field) => matchField(field, part, locale)),
      ...children.map((child) => matchLabel(child, part, locale)),
    );
  // A name that is made of several has marks between them, which are in no field.
  const words = phrase.split(/\s+/).flatMap((word) => word.replace(/^[(·–]|[,)]$/g, '') || []);
  const isSplit =
    words.length > 1 &&
    words.length <= MOST_WORDS &&
    (children.length > 0 || others.some((field, at) => at > 0 || field.reference));
  return or(
    anyField(phrase),
    isSplit ? and(...words.map(anyField)) : NONE,
    key ? matchField(key, keyIn(key.entity, phrase), locale) : NONE,
  );
}
