import { observer } from 'mobx-react-lite';
import type { Form } from '../../csv/columns/ColumnReader.js';
import type { MessageKey } from '../../state/messages/en.js';
import { useText } from '../../state/messages/useText.js';
import type { Draft, ImportStore } from '../../state/sheets/ImportStore.js';

const ANSWERS: { [About in keyof Form]-?: [NonNullable<Form[About]>, MessageKey][] } = {
  decimal: [
    ['.', 'import.decimalPoint'],
    [',', 'import.decimalComma'],
  ],
  order: [
    ['dayFirst', 'import.dayFirst'],
    ['monthFirst', 'import.monthFirst'],
  ],
  century: [
    ['1900', 'import.1900s'],
    ['2000', 'import.2000s'],
  ],
  zone: [
    ['local', 'import.localTime'],
    ['utc', 'import.utc'],
  ],
};

/** Asks what a column's values leave open. No answer is chosen beforehand, as that would be a guess. */
export const Questions = observer(function Questions({ store, draft }: { store: ImportStore; draft: Draft }) {
  const { t } = useText();
  const zone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  return draft.doubts.map(({ column, about, example }) => (
    <fieldset
      key={`${column} ${about}`}
      className="ea-sheet-question"
      data-open={!draft.answers[column]?.[about] || undefined}
    >
      <legend>
        {t('import.question', {
          example,
          column: draft.columns.find(({ index }) => index === column)?.title ?? '',
        })}
      </legend>
      {ANSWERS[about].map(([answer, key]) => (
        <label key={answer} className="ea-choice">
          <input
            type="radio"
            name={`ea-question-${column}-${about}`}
            checked={draft.answers[column]?.[about] === answer}
            onChange={() => store.answer(column, { [about]: answer })}
          />
          {t(key, { zone })}
        </label>
      ))}
    </fieldset>
  ));
});
