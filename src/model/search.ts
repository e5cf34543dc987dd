import { compareField, positiveOf } from '../query/comparison.js';
import { ALL, and, NONE, not, or, related, type Filter } from '../query/filter.js';
import { AttrUtils, standardise } from './AttrUtils.js';
import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import { dateType, localDayRange } from './fieldTypes/dates.js';
import { labelOf } from './labelOf.js';
import type { SearchTerm } from './options.js';

/** Further words would only slow the query, and run into the server's limit on conditions. */
const MOST_WORDS = 6;

function termOf(field: FieldInfo, text: string, locale: string | undefined): SearchTerm | null {
  const { crud, typeName, options = {} } = field;
  if (crud?.searchTransform) return crud.searchTransform(text, options);
  if (field.comparesAs === 'nothing' || typeName === 'file') return null;
  if (field.comparesAs === 'text' || typeName === 'textList') return AttrUtils.standardiseString(text);
  if (typeName === 'enum') return AttrUtils.standardiseEnum(text, options);
  return standardise(typeName === 'datetime' ? 'date' : typeName, text, locale);
}

function matchField(field: FieldInfo, text: string, locale: string | undefined): Filter {
  const { entity, crud, reference } = field;
  if (reference && !crud?.searchTransform) {
    const fields = labelOf(reference.target).fields.filter((candidate) => !candidate.reference);
    return related(reference.name, or(...fields.map((candidate) => matchField(candidate, text, locale))));
  }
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
    if (field.typeName !== 'datetime' || positive !== 'equal' || dateType.coerce(value) !== value) {
      return compareField({ entity, field, comparison: positive, values: [value], ignoreCase });
    }
    const { from, until } = localDayRange(value);
    return and(
      compareField({ entity, field, comparison: 'greaterThanOrEqual', values: [from] }),
      compareField({ entity, field, comparison: 'lessThan', values: [until] }),
    );
  });
  return denied ? not(or(...matches)) : or(...matches);
}

/** The fields that a search looks in: those marked `searchable`, else those that name a row. */
export function searchFieldsOf(entity: EntityInfo): FieldInfo[] {
  const marked = entity.fields.filter((field) => field.crud?.searchable && !field.isWriteOnly);
  return marked.length > 0 ? marked : labelOf(entity).fields;
}

/** Rows where one field matches the text or, so that "Ada Lovelace" finds a first and a last name, each word matches some field. */
export function searchFilter(fields: readonly FieldInfo[], text: string, locale?: string): Filter {
  const phrase = text.trim();
  if (phrase === '') return ALL;
  const anyField = (part: string) => or(...fields.map((field) => matchField(field, part, locale)));
  const words = phrase.split(/\s+/);
  const isSplit =
    words.length > 1 && words.length <= MOST_WORDS && fields.some((field, at) => at > 0 || field.reference);
  return or(anyField(phrase), isSplit ? and(...words.map(anyField)) : NONE);
}
