import { Button } from '../../components/Button.js';
import { NumberSign } from '../../components/inputs/NumberSign.js';
import { ReferencePicker } from '../../components/inputs/ReferencePicker.js';
import { TextItems } from '../../components/inputs/TextItems.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { FilterDraft } from '../../state/list/FilterDraft.js';
import { arityOf } from '../../state/list/ListFilter.js';
import { LONGEST_SEARCH } from '../../state/list/ListStore.js';
import { isField, targetOf } from '../../state/Member.js';
import { useText } from '../../state/messages/useText.js';
import { useLabels } from '../../state/useLabels.js';

interface FilterValuesProps {
  draft: FilterDraft;
  onChange: (texts: readonly string[]) => void;
}

const inputTypeOf = ({ comparesAs, storedAs }: FieldInfo) =>
  comparesAs === 'date' ? 'date' : storedAs === 'time' ? 'time' : 'text';

function Records({ entity, draft: { texts }, onChange }: FilterValuesProps & { entity: EntityInfo }) {
  const { t } = useText();
  const labelOf = useLabels(entity, texts);
  return (
    <>
      <ReferencePicker
        entity={entity}
        label={t('filter.value')}
        value={undefined}
        onChange={(id) => id !== undefined && onChange([...new Set([...texts, String(id)])])}
      />
      {texts.length > 0 && (
        <div className="ea-badges">
          {texts.map((id) => (
            <div key={id} className="ea-chip">
              <b className="ea-ellipsis" dir="auto">
                {labelOf(id)}
              </b>
              <Button
                variant="ghost"
                icon="close"
                aria-label={t('input.remove', { name: labelOf(id) })}
                onClick={({ currentTarget }) => {
                  currentTarget.form?.querySelector<HTMLElement>('[type=submit]')?.focus();
                  onChange(texts.filter((other) => other !== id));
                }}
              />
            </div>
          ))}
        </div>
      )}
    </>
  );
}

/** The inputs for a filter's values, as its field and its operator need them. */
export function FilterValues({ draft, onChange }: FilterValuesProps) {
  const { t } = useText();
  const { member, texts } = draft;
  const arity = arityOf(draft.operator);
  const target = targetOf(member);
  if (arity === 0) return null;
  if (target) return <Records entity={target} draft={draft} onChange={onChange} />;
  if (!isField(member)) return null;
  if (arity === 'many' && member.comparesAs === 'list' && !member.type.hasOptions)
    return <TextItems label={t('filter.value')} items={texts} onChange={onChange} />;

  if (arity === 'many' || member.storedAs === 'boolean') {
    const isMany = arity === 'many';
    const options = (isMany && member.options) || { true: t('yes'), false: t('no') };
    const toggle = (key: string) =>
      texts.includes(key) ? texts.filter((other) => other !== key) : [...texts, key];
    return (
      <fieldset className="ea-filter-options" aria-label={t('filter.value')}>
        {Object.entries(options).map(([key, label]) => (
          <label key={key} className="ea-choice">
            <input
              type={isMany ? 'checkbox' : 'radio'}
              name="value"
              checked={texts.includes(key)}
              onChange={() => onChange(isMany ? toggle(key) : [key])}
            />
            <span dir="auto">{label}</span>
          </label>
        ))}
      </fieldset>
    );
  }

  const labels = arity === 2 ? [t('filter.from'), t('filter.to')] : [t('filter.value')];
  return (
    <div className="ea-pair">
      {labels.map((label, at) => (
        <label key={at} className="ea-labelled">
          <span>{label}</span>
          <NumberSign field={member}>
            <input
              className="ea-control"
              type={inputTypeOf(member)}
              dir="auto"
              maxLength={LONGEST_SEARCH}
              value={texts[at] ?? ''}
              onChange={({ currentTarget }) =>
                onChange(
                  labels.map((_, other) => (other === at ? currentTarget.value : (texts[other] ?? ''))),
                )
              }
            />
          </NumberSign>
        </label>
      ))}
    </div>
  );
}
