import { observer } from 'mobx-react-lite';
import { useId, useMemo, useRef, type KeyboardEvent, type MouseEvent } from 'react';
import { Button } from '../../../components/Button.js';
import { isComposing } from '../../../components/isComposing.js';
import type { AnyModel } from '../../../model/Model.js';
import { useAdmin } from '../../../state/AdminContext.js';
import type { Children } from '../../../state/form/children/Children.js';
import { useText } from '../../../state/messages/useText.js';
import { columnsOf } from './columnsOf.js';
import { RelationNotes } from './RelationNotes.js';
import { Row } from './Row.js';
import { useRowCommands } from './useRowCommands.js';

const keys = new WeakMap<AnyModel, number>();
let lastKey = 0;

/** A row keeps its elements, and so the focus, when it is moved and when a save gives it an id. */
function keyOf(model: AnyModel): number {
  if (!keys.has(model)) keys.set(model, ++lastKey);
  return keys.get(model) as number;
}

/**
 * Our buttons take the focus only once they are clicked. Leaving a cell can show an error, which would move the button
 * from under the pointer.
 */
const buttonOf = ({ target }: MouseEvent) =>
  (target as Element).closest<HTMLElement>('.ea-rows-add, .ea-rows-actions > button');

/** The children of a `@hasMany` as a table of inputs. It reads none of their values. */
export const RowsTable = observer(function RowsTable({ rows }: { rows: Children }) {
  const { t } = useText();
  const { session } = useAdmin();
  const id = useId();
  const ref = useRef<HTMLDivElement>(null);
  const { commands, status } = useRowCommands(rows, ref);
  const columns = useMemo(() => columnsOf(rows, session), [rows, session]);
  const { relation, models, isReadOnly } = rows;
  const hasHandles = !isReadOnly && rows.order !== undefined;

  // Saving on Enter would store an order whose lines are half entered.
  const onKeyDown = (event: KeyboardEvent) => {
    const { key, target, ctrlKey, metaKey, shiftKey, defaultPrevented, nativeEvent } = event;
    if (key !== 'Enter' || defaultPrevented || ctrlKey || metaKey || isComposing(nativeEvent)) return;
    const isLine = target instanceof HTMLInputElement && !['file', 'button', 'submit'].includes(target.type);
    const cell = isLine || target instanceof HTMLSelectElement ? target.closest('td') : null;
    if (!cell) return;
    event.preventDefault();
    commands.leave(cell, shiftKey ? -1 : 1);
  };

  return (
    // oxlint-disable-next-line jsx-a11y/no-static-element-interactions -- it hears its buttons
    <div
      ref={ref}
      className="ea-children"
      onMouseDown={(event) => buttonOf(event) && event.preventDefault()}
      onClickCapture={(event) => buttonOf(event)?.focus()}
      tabIndex={-1}
      data-is-refused={rows.problems.length > 0 || undefined}
    >
      <span id={id} className="ea-field-label">
        {relation.label}
      </span>
      <div className="ea-rows-frame">
        {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- it hears its inputs' keys */}
        <table className="ea-rows" aria-labelledby={id} onKeyDown={onKeyDown}>
          <thead>
            <tr>
              {hasHandles && <td className="ea-rows-handle" aria-hidden />}
              {columns.map(({ name, label, kind, help, isRequired }) => (
                <th key={name} scope="col" data-kind={kind} title={help}>
                  <span className={isRequired && !isReadOnly ? 'ea-required' : undefined}>{label}</span>
                </th>
              ))}
              {!isReadOnly && (
                <th scope="col" className="ea-rows-actions">
                  <span className="ea-visually-hidden">{t('rows.actions')}</span>
                </th>
              )}
            </tr>
          </thead>
          <tbody>
            {models.map((model, at) => (
              <Row
                key={keyOf(model)}
                rows={rows}
                model={model}
                number={at + 1}
                isLast={at === models.length - 1}
                columns={columns}
                commands={commands}
              />
            ))}
          </tbody>
        </table>
        {models.length === 0 && <div className="ea-rows-empty">{t('rows.empty')}</div>}
      </div>
      {rows.mayAdd && (
        <Button className="ea-rows-add" icon="plus" onClick={commands.add}>
          {t('rows.add', { entity: relation.target.label })}
        </Button>
      )}
      <RelationNotes rows={rows} />
      <span className="ea-visually-hidden" aria-live="polite">
        {status}
      </span>
    </div>
  );
});
