import { dateType } from '../../model/fieldTypes/dates.js';
import type { FieldType } from '../../model/fieldTypes/FieldType.js';
import { isField, targetOf, type Member } from '../Member.js';
import type { MessageKey } from '../messages/en.js';
import { arityOf, operatorsOf, type ListFilter, type Operator } from './ListFilter.js';

/** A filter while it is edited, with its values as they are typed. */
export interface FilterDraft {
  member: Member;
  operator: Operator;
  texts: readonly string[];
}

/** The type of what is typed for a member, where its values are not picked. */
function typedAs(member: Member): FieldType | undefined {
  if (!isField(member) || targetOf(member) || member.type.hasOptions) return undefined;
  return member.storedAs === 'datetime' ? dateType : member.operandType;
}

export function draftOf(member: Member, locale: string, filter?: ListFilter): FilterDraft {
  const type = typedAs(member);
  const texts = filter?.values.map((value) => type?.toText(type.coerce(value), { locale }) ?? value);
  return {
    member,
    operator: filter?.operator ?? operatorsOf(member)[0] ?? 'is',
    texts: texts ?? (type?.storedAs === 'boolean' ? ['true'] : []),
  };
}

/** The filter, or what is wrong with the draft. */
export function readDraft({ member, operator, texts }: FilterDraft, locale: string): ListFilter | MessageKey {
  const arity = arityOf(operator);
  const type = typedAs(member);
  const given = arity === 'many' ? texts : Array.from({ length: arity }, (_, at) => texts[at] ?? '');
  if (given.includes('') || (arity === 'many' && given.length === 0)) return 'filter.incomplete';
  if (!type) return { field: member.name, operator, values: given };
  const values = given.map((text) => type.parse(text, { locale }));
  if (values.includes(undefined)) return type.refusal(given[values.indexOf(undefined)]);
  // A range that is given backwards can only have been meant forwards.
  return { field: member.name, operator, values: values.sort((a, b) => type.compare(a, b)).map(String) };
}
