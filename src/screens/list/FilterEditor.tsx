import { observer } from 'mobx-react-lite';
import { useState, type SubmitEvent } from 'react';
import { Alert } from '../../components/Alert.js';
import { Button } from '../../components/Button.js';
import { Popover } from '../../components/Popover.js';
import type { PanelProps } from '../../components/PopoverButton.js';
import { useAdmin } from '../../state/AdminContext.js';
import { draftOf, readDraft, type FilterDraft } from '../../state/list/FilterDraft.js';
import { arityOf, operatorsOf, type ListFilter, type Operator } from '../../state/list/ListFilter.js';
import type { ListStore } from '../../state/list/ListStore.js';
import type { MessageKey } from '../../state/messages/en.js';
import { useText } from '../../state/messages/useText.js';
import { memberLabel } from '../../state/shownMembers.js';
import { FilterValues } from './FilterValues.js';
import { operatorText } from './operatorText.js';

export interface FilterEditorProps extends PanelProps {
  list: ListStore;
  /** The chip to change. Without it, one is added. */
  filter?: ListFilter;
}

export const FilterEditor = observer(function FilterEditor({ list, filter, ...panel }: FilterEditorProps) {
  const text = useText();
  const { t, locale } = text;
  const { session } = useAdmin();
  const available = list.columns.available.filter(({ name }) => session.canFilter(list.entity, name));
  const memberOf = (name?: string) =>
    available.find((each) => each.name === name) ?? available[0] ?? list.entity.idField;
  const [draft, setDraft] = useState(() => draftOf(memberOf(filter?.field), locale, filter));
  const [problem, setProblem] = useState<MessageKey>();
  const { member } = draft;
  const change = (changes: Partial<FilterDraft>) => {
    setDraft({ ...draft, ...changes });
    setProblem(undefined);
  };

  const apply = (event: SubmitEvent) => {
    event.preventDefault();
    const made = readDraft(draft, locale);
    if (typeof made === 'string') return setProblem(made);
    // An address has room for one set of choices per field and operator.
    const isReplaced = (other: ListFilter) =>
      other.field === made.field && other.operator === made.operator && arityOf(made.operator) === 'many';
    const { filters } = list.query;
    const all = filter ? filters.map((other) => (other === filter ? made : other)) : [...filters, made];
    list.setQuery({ filters: all.filter((other) => other === made || !isReplaced(other)) });
    panel.onClose();
  };

  return (
    <Popover aria-label={t('filter.add')} className="ea-filter-editor" {...panel}>
      <form className="ea-stack" noValidate onSubmit={apply}>
        <div className="ea-pair">
          <label className="ea-labelled">
            <span>{t('filter.field')}</span>
            <select
              className="ea-control"
              value={member.name}
              onChange={({ currentTarget }) => change(draftOf(memberOf(currentTarget.value), locale))}
            >
              {available.map((each) => (
                <option key={each.name} value={each.name}>
                  {memberLabel(each, text)}
                </option>
              ))}
            </select>
          </label>
          <label className="ea-labelled">
            <span>{t('filter.operator')}</span>
            <select
              className="ea-control"
              value={draft.operator}
              onChange={({ currentTarget }) => change({ operator: currentTarget.value as Operator })}
            >
              {operatorsOf(member).map((operator) => (
                <option key={operator} value={operator}>
                  {operatorText(member, operator, text)}
                </option>
              ))}
            </select>
          </label>
        </div>
        <FilterValues key={member.name} draft={draft} onChange={(texts) => change({ texts })} />
        {problem && <Alert>{t(problem)}</Alert>}
        <div className="ea-actions ea-actions-end">
          <Button onClick={panel.onClose}>{t('cancel')}</Button>
          <Button type="submit" variant="primary">
            {t('filter.apply')}
          </Button>
        </div>
      </form>
    </Popover>
  );
});
