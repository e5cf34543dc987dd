import { observer } from 'mobx-react-lite';
import { useText } from '../../state/messages/useText.js';
import type { Draft, ImportStore } from '../../state/sheets/ImportStore.js';
import { answersTo } from './formChoices.js';

/** Asks what a column's values leave open. No answer is chosen beforehand, as that would be a guess. */
export const Questions = observer(function Questions({ store, draft }: { store: ImportStore; draft: Draft }) {
  const { t } = useText();
  return store.questions.map(({ column, about, example }) => (
    <fieldset
      key={`${column} ${about}`}
      className="ea-sheet-question"
      data-open={!draft.answers[column]?.[about] || undefined}
    >
      <legend>
        {t('import.question', {
          example: example?.text ?? '',
          column: draft.columns.find(({ index }) => index === column)?.title ?? '',
        })}
      </legend>
      {answersTo(about, t, draft.answers[column]?.[about]).map(([answer, label]) => (
        <label key={answer} className="ea-choice">
          <input
            type="radio"
            name={`ea-question-${column}-${about}`}
            checked={draft.answers[column]?.[about] === answer}
            onChange={() => store.answer(column, { [about]: answer })}
          />
          <span>{label}</span>
        </label>
      ))}
    </fieldset>
  ));
});
