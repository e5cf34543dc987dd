import { observer } from 'mobx-react-lite';
import type { MouseEvent } from 'react';
import { Button } from '../../../components/Button.js';
import { FieldErrors } from '../../../components/inputs/Field.js';
import { WHOLE_ROW } from '../../../model/children/ChildWrite.js';
import { nameOfModel } from '../../../model/displayNameOf.js';
import type { AnyModel } from '../../../model/Model.js';
import { stateOf } from '../../../model/ModelState.js';
import type { Dispute } from '../../../state/form/children/ChildMerger.js';
import type { Children } from '../../../state/form/children/Children.js';
import type { Draft } from '../../../state/form/Draft.js';
import type { Text } from '../../../state/messages/Text.js';
import { useText } from '../../../state/messages/useText.js';
import { ConflictChoice } from '../ConflictChoice.js';
import { focusFirstControl } from './focus.js';

/** What is wrong with a child and shows beside none of its inputs. */
export function refusalsOf(draft: Draft, { problemText }: Text, hasInputs = true): string[] {
  const { state } = draft;
  const unseen = state.entity.members.filter(({ name }) => !hasInputs || !draft.isEditable(name));
  return [
    ...state.problemsOf(WHOLE_ROW).map(problemText),
    ...unseen.flatMap(({ name, label }) =>
      state.problemsOf(name).map((found) => `${label}: ${problemText(found)}`),
    ),
  ];
}

interface ChildProps {
  rows: Children;
  model: AnyModel;
}

/** The choice where one side has edited a child and the other has removed it. */
export function DisputeChoice({ rows, model, dispute }: ChildProps & { dispute: Dispute }) {
  const { t } = useText();
  const [keep, drop] = dispute === 'deleted' ? (['mine', 'theirs'] as const) : (['theirs', 'mine'] as const);
  const choose = (side: 'mine' | 'theirs') => (event: MouseEvent) => {
    // The button is about to go.
    const { currentTarget } = event;
    focusFirstControl(
      currentTarget.closest('.ea-rows-note')?.previousElementSibling ??
        currentTarget.closest('.ea-form-field'),
    );
    rows.decide(model, side);
  };
  return (
    <fieldset className="ea-conflict ea-dispute">
      <legend>{t(`rows.${dispute}`)}</legend>
      <div className="ea-actions">
        {(dispute === 'changed' || rows.mayAdd) && (
          <Button onClick={choose(keep)}>{t(dispute === 'deleted' ? 'rows.addAgain' : 'rows.keep')}</Button>
        )}
        <Button onClick={choose(drop)}>{t('rows.drop')}</Button>
      </div>
    </fieldset>
  );
}

/** What a row has to tell beside its cells: why it was refused, and what someone else did to it. */
export const ChildNotes = observer(function ChildNotes(
  props: ChildProps & { number: number; hasInputs: boolean },
) {
  const { rows, model, number, hasInputs } = props;
  const text = useText();
  const draft = rows.draftOf(model);
  const refusals = refusalsOf(draft, text, hasInputs);
  const dispute = rows.disputeOf(model);
  const labelOf = (name: string) => {
    const { label } = draft.state.entity.findField(name) ?? draft.state.entity.relation(name);
    return text.t('rows.cell', { label, number });
  };
  return (
    <>
      {refusals.length > 0 && <FieldErrors errors={refusals} />}
      {dispute && <DisputeChoice rows={rows} model={model} dispute={dispute} />}
      {draft.conflicts.map((name) => (
        <ConflictChoice key={name} draft={draft} field={{ name, label: labelOf(name) }} />
      ))}
    </>
  );
});

/** The children that a save could not delete. They are no longer shown, so each comes with a way back. */
export const RefusedRemovals = observer(function RefusedRemovals({ rows }: { rows: Children }) {
  const { t, problemText } = useText();
  return rows.removed.map((model) => {
    const problems = stateOf(model).problemsOf(WHOLE_ROW);
    if (problems.length === 0) return null;
    const restore = (event: MouseEvent) => {
      focusFirstControl(event.currentTarget.closest('.ea-form-field'));
      rows.restore(model);
    };
    return (
      <div key={model.id} className="ea-refused-removal" data-is-refused>
        <FieldErrors
          errors={[t('rows.notRemoved', { name: nameOfModel(model) }), ...problems.map(problemText)]}
        />
        <Button onClick={restore}>{t('rows.keep')}</Button>
      </div>
    );
  });
});
