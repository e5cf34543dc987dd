import { Button } from '../../components/Button.js';
import { PopoverButton } from '../../components/PopoverButton.js';
import { dateType } from '../../model/fieldTypes/dates.js';
import type { ListFilter } from '../../state/list/ListFilter.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { isField, targetOf, type Member } from '../../state/Member.js';
import { isolate } from '../../state/messages/isolate.js';
import { useText } from '../../state/messages/useText.js';
import { memberLabel } from '../../state/shownMembers.js';
import { useLabels } from '../../state/useLabels.js';
import { FilterEditor } from './listDialogs.js';
import { operatorText } from './operatorText.js';

export function FilterChip({ list, filter }: { list: ListStore; filter: ListFilter }) {
  const text = useText();
  const { t, locale } = text;
  const member = list.columns.available.find(({ name }) => name === filter.field) as Member;
  const target = targetOf(member);
  const labelOf = useLabels(target, filter.values);

  const values = filter.values.map((value) => {
    if (target || !isField(member)) return labelOf(value);
    if (member.storedAs === 'boolean') return t(member.coerce(value) ? 'yes' : 'no');
    if (member.storedAs === 'datetime') return dateType.format(value, { locale });
    if (member.storedAs === 'list') return member.options?.[value] ?? value;
    // A filter on rich text holds plain text, and a bound is not rounded.
    return member.isRichText ? value : member.format(value, locale, true);
  });
  const label = memberLabel(member, text);
  const operator = operatorText(member, filter.operator, text);
  const shown = (values.length > 1 ? values.map((value) => isolate(value)) : values).join(
    filter.operator === 'between' ? ' – ' : ', ',
  );

  return (
    <div className="ea-chip">
      <PopoverButton
        variant="ghost"
        panel={(panel) => <FilterEditor list={list} filter={filter} {...panel} />}
      >
        <span className="ea-ellipsis">
          <b dir="auto">{label}</b> <span>{operator}</span> <b dir="auto">{shown}</b>
        </span>
      </PopoverButton>
      <Button
        variant="ghost"
        icon="close"
        aria-label={t('filter.remove', { filter: `${label} ${operator} ${shown}`.trim() })}
        onClick={({ currentTarget }) => {
          currentTarget.closest('.ea-list')?.querySelector<HTMLElement>('.ea-search + button')?.focus();
          list.setQuery({ filters: list.query.filters.filter((other) => other !== filter) });
        }}
      />
    </div>
  );
}
