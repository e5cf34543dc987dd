import { observer } from 'mobx-react-lite';
import { useRef, type ComponentType } from 'react';
import { flushSync } from 'react-dom';
import { Button } from '../../../components/Button.js';
import { FieldErrors } from '../../../components/inputs/Field.js';
import type { Children } from '../../../state/form/children/Children.js';
import type { Draft } from '../../../state/form/Draft.js';
import { useText } from '../../../state/messages/useText.js';
import { DisputeChoice, refusalsOf } from './ChildNotes.js';
import { focusFirstControl } from './focus.js';
import { RelationNotes } from './RelationNotes.js';

export type FieldsComponent = ComponentType<{ draft: Draft; isReadOnly: boolean }>;

/** The child of a `@hasOne`: its fields under a heading, or a button that adds it. */
export const ChildSection = observer(function ChildSection({
  rows,
  Fields,
}: {
  rows: Children;
  Fields: FieldsComponent;
}) {
  const text = useText();
  const { t } = text;
  const ref = useRef<HTMLFieldSetElement>(null);
  const { label } = rows.relation;
  const [model] = rows.models;
  const draft = model && rows.draftOf(model);
  const dispute = model && rows.disputeOf(model);
  const refusals = draft ? refusalsOf(draft, text) : [];
  const act = (change: () => unknown) => () => {
    flushSync(() => rows.edit(change));
    if (!focusFirstControl(ref.current)) ref.current?.focus();
  };
  return (
    <fieldset
      ref={ref}
      className="ea-form-group ea-children"
      tabIndex={-1}
      data-is-refused={refusals.length + rows.problems.length > 0 || undefined}
    >
      <legend className="ea-section-title">{label}</legend>
      {draft && <Fields draft={draft} isReadOnly={rows.isReadOnly} />}
      {refusals.length > 0 && <FieldErrors errors={refusals} />}
      {model && dispute && <DisputeChoice rows={rows} model={model} dispute={dispute} />}
      {model && rows.mayRemove(model) && (
        <Button icon="trash" onClick={act(() => rows.remove(model))}>
          {t('input.remove', { name: label })}
        </Button>
      )}
      {!model && rows.mayAdd && (
        <Button icon="plus" onClick={act(() => rows.add())}>
          {t('rows.add', { entity: label })}
        </Button>
      )}
      {!model && !rows.mayAdd && <span className="ea-muted">—</span>}
      <RelationNotes rows={rows} />
    </fieldset>
  );
});
