import { arityOf, type Operator } from '../../state/list/ListFilter.js';
import { isField, type Member } from '../../state/Member.js';
import type { Text } from '../../state/messages/Text.js';

/** Days and times have words of their own for "at least" and "at most", and lists for "is". */
export function operatorText(member: Member, operator: Operator, { t }: Text): string {
  if (isField(member) && member.comparesAs === 'list' && arityOf(operator) === 'many')
    return t(operator === 'in' ? 'operator.hasAny' : 'operator.hasNone');
  const isInTime = isField(member) && (member.comparesAs === 'date' || member.storedAs === 'time');
  if (isInTime && operator === 'atLeast') return t('operator.from');
  return t(isInTime && operator === 'atMost' ? 'operator.upTo' : `operator.${operator}`);
}
