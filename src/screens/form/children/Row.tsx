import { observer } from 'mobx-react-lite';
import { useLayoutEffect, useRef } from 'react';
import { Button } from '../../../components/Button.js';
import { DisplayField } from '../../../components/inputs/DisplayField.js';
import { DraftBoundary } from '../../../components/inputs/DraftBoundary.js';
import { FieldInput } from '../../../components/inputs/FieldInput.js';
import type { AnyModel } from '../../../model/Model.js';
import type { Children } from '../../../state/form/children/Children.js';
import { useText } from '../../../state/messages/useText.js';
import { ChildNotes, refusalsOf } from './ChildNotes.js';
import type { RowsColumn } from './columnsOf.js';
import type { RowCommands } from './useRowCommands.js';

interface RowProps {
  rows: Children;
  model: AnyModel;
  /** Its place in the table, from 1. */
  number: number;
  isLast: boolean;
  columns: readonly RowsColumn[];
  commands: RowCommands;
}

/** One child's inputs and buttons, and below them what it has to tell. It reads none of its values. */
export const Row = observer(function Row({ rows, model, number, isLast, columns, commands }: RowProps) {
  const text = useText();
  const { t } = text;
  const ref = useRef<HTMLTableRowElement>(null);
  useLayoutEffect(() => {
    const row = ref.current;
    return () => commands.onRowGoing(row);
  }, [commands]);
  const draft = rows.draftOf(model);
  const { shownFields } = draft;
  const { isReadOnly } = rows;
  const mayMove = rows.mayMove(model);
  const isRefused = refusalsOf(draft, text).length > 0;
  const hasNotes = isRefused || rows.disputeOf(model) !== undefined || draft.conflicts.length > 0;

  const cell = ({ name, label, kind }: RowsColumn) => {
    const field = shownFields.find((each) => each.name === name);
    const cellLabel = t('rows.cell', { label, number });
    return (
      <td key={name} data-name={name} data-kind={kind} data-label={label}>
        {field && (
          <DraftBoundary>
            {isReadOnly || field.isReadOnly || kind === 'order' ? (
              <DisplayField model={model} modelProperty={name} label={cellLabel} />
            ) : (
              <FieldInput model={model} name={name} mode={draft.mode} label={cellLabel} />
            )}
          </DraftBoundary>
        )}
      </td>
    );
  };
  // `disabled` would take the focus from a button that has moved its row to the end.
  const moveButton = (step: -1 | 1, isAtEnd: boolean) => (
    <Button
      variant="ghost"
      icon={step < 0 ? 'arrowUp' : 'arrowDown'}
      aria-label={t(step < 0 ? 'rows.moveUp' : 'rows.moveDown', { number })}
      aria-disabled={isAtEnd || undefined}
      tabIndex={isAtEnd ? -1 : undefined}
      onClick={() => isAtEnd || commands.move(model, number - 1 + step)}
    />
  );

  return (
    <>
      <tr ref={ref} className="ea-rows-row" data-is-refused={isRefused || undefined}>
        {!isReadOnly && rows.order && (
          <td className="ea-rows-handle" aria-hidden>
            {mayMove && <span onPointerDown={(event) => commands.drag(model, event)} />}
          </td>
        )}
        {columns.map(cell)}
        {!isReadOnly && (
          <td className="ea-rows-actions">
            {mayMove && moveButton(-1, number === 1)}
            {mayMove && moveButton(1, isLast)}
            {rows.mayRemove(model) && (
              <Button
                className="ea-rows-remove"
                variant="ghost"
                icon="trash"
                aria-label={t('rows.remove', { number })}
                onClick={() => rows.edit(() => rows.remove(model))}
              />
            )}
          </td>
        )}
      </tr>
      {hasNotes && (
        <tr className="ea-rows-note">
          <td colSpan={columns.length + (isReadOnly ? 0 : rows.order ? 2 : 1)}>
            <ChildNotes rows={rows} model={model} number={number} hasInputs />
          </td>
        </tr>
      )}
    </>
  );
});
