import { observer } from 'mobx-react-lite';
import type { MouseEvent } from 'react';
import { Button } from '../../components/Button.js';
import { FieldValue } from '../../components/FieldValue.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import { stateOf } from '../../model/ModelState.js';
import { editedOf } from '../../model/relatedEdits.js';
import type { Draft } from '../../state/form/Draft.js';
import type { FormField } from '../../state/form/formFields.js';
import { isolate } from '../../state/messages/isolate.js';
import { useText } from '../../state/messages/useText.js';

/** Both values of a field that someone else has changed too, to choose from. Otherwise nothing. */
export const ConflictChoice = observer(function ConflictChoice(props: {
  draft: Draft;
  field: Pick<FormField, 'name' | 'label'>;
}) {
  const { draft } = props;
  const { name, label } = props.field;
  const { t, locale } = useText();
  const { merger, state, model } = draft;
  if (!merger.isInConflict(name) || !merger.stored) return null;
  const title = t('form.conflict.title', { label });
  const choose = (side: 'mine' | 'theirs') => (event: MouseEvent) => {
    // The button is about to go.
    // In a table, the field is in the row above.
    const { currentTarget } = event;
    const field = currentTarget
      .closest('.ea-rows-note')
      ?.previousElementSibling?.querySelector(`[data-name="${name}"]`);
    (field ?? currentTarget.closest('.ea-form-field'))
      ?.querySelector<HTMLElement>('input, select, textarea, [contenteditable]')
      ?.focus();
    draft.resolve(name, side);
  };
  // The names of related rows do not show what was changed in them.
  const editsOf = (read: 'get' | 'baselineOf') =>
    editedOf(state, name).flatMap((related) => {
      const its = stateOf(related);
      const changed = its.entity.fields.filter(
        (field) => its.isChanged(field.name) && !field.reference && field.displayType !== 'password',
      );
      return changed.map((field) => (
        <div key={`${related.id} ${field.name}`}>
          {`${isolate(nameOfModel(related))} › ${field.label}: ${isolate(field.format(its[read](field.name), locale)) || '—'}`}
        </div>
      ));
    });
  const unreadable = state.unreadableOf(name)?.params?.text;
  return (
    <fieldset className="ea-conflict">
      <legend>{title}</legend>
      <div className="ea-conflict-side">
        <span className="ea-muted">{t('form.conflict.mine')}</span>
        <div>
          {unreadable === undefined ? (
            <FieldValue model={model} name={name} />
          ) : (
            <span dir="auto">{unreadable}</span>
          )}
          {editsOf('get')}
        </div>
        <Button onClick={choose('mine')}>{t('form.conflict.keepMine')}</Button>
      </div>
      <div className="ea-conflict-side">
        <span className="ea-muted">{t('form.conflict.theirs')}</span>
        <div>
          <FieldValue model={merger.stored} name={name} />
          {editsOf('baselineOf')}
        </div>
        <Button onClick={choose('theirs')}>{t('form.conflict.useTheirs')}</Button>
      </div>
    </fieldset>
  );
});
