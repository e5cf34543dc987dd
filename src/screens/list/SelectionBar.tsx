import { observer } from 'mobx-react-lite';
import { useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { Button } from '../../components/Button.js';
import { withIds } from '../../query/withIds.js';
import { useAdmin } from '../../state/AdminContext.js';
import { MOST_SELECTED, type ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import type { ActionRequest } from '../../state/useActions.js';
import { useTask } from '../../state/useTask.js';
import {
  ActionDialog,
  BulkDeleteDialog,
  BulkEditDialog,
  ExportDialog,
  SelectionActions,
} from './listDialogs.js';

interface SelectionBarProps {
  list: ListStore;
  /** Whether the model or its customisation has actions for a selection. */
  hasActions: boolean;
}

/** What can be done with the ticked rows. An action shows where the user may do it to one of them at least. */
export const SelectionBar = observer(function SelectionBar({ list, hasActions }: SelectionBarProps) {
  const { notices } = useAdmin();
  const { t, errorText } = useText();
  const { entity, selection } = list;
  const { isBusy, run } = useTask();
  const [open, setOpen] = useState<'edit' | 'delete' | 'export' | ActionRequest>();
  const close = () => setOpen(undefined);
  const { rows, size, isAllMatching } = selection;
  const total = size > 0 ? (list.total ?? 0) : 0;

  const selectAll = async () => {
    if (total > MOST_SELECTED) return notices.show(t('selection.tooMany', { count: MOST_SELECTED }), 'error');
    return list.selectAllMatching().catch((error: unknown) => notices.show(errorText(error), 'error'));
  };
  // The bar and its buttons come and go, and the focus must not go with them.
  const frame = useRef<HTMLElement>(null);
  const find = (selector: string) => frame.current?.querySelector<HTMLElement>(selector);
  const focus = (selector: string) => find(selector)?.focus();
  const clear = () => {
    focus('.ea-table-scroll');
    selection.clear();
  };
  const finish = () => {
    flushSync(close);
    clear();
    void list.reload();
  };
  const after = (hasSucceeded: boolean) => (hasSucceeded ? finish() : list.reload());

  return (
    <>
      {size > 0 && (
        <fieldset
          ref={(bar) => void (frame.current = bar?.parentElement ?? frame.current)}
          className="ea-selection"
          aria-label={t('selection.title')}
          aria-busy={isBusy}
        >
          <output tabIndex={-1}>{t('selection.count', { count: size })}</output>
          {size < total && (
            <Button
              className="ea-select-all"
              variant="ghost"
              onClick={() => {
                focus('.ea-selection output');
                run(selectAll);
              }}
            >
              {t('selection.all', { count: total })}
            </Button>
          )}
          <div className="ea-actions">
            {rows.some((row) => list.rightsOn(row).update) && (
              <Button onClick={() => setOpen('edit')}>{t('edit')}</Button>
            )}
            {hasActions && <SelectionActions list={list} ask={setOpen} after={after} run={run} />}
            <Button onClick={() => setOpen('export')}>{t('list.export')}</Button>
            {rows.some((row) => list.rightsOn(row).delete) && (
              <Button className="ea-danger" onClick={() => setOpen('delete')}>
                {t('delete')}
              </Button>
            )}
          </div>
          <Button
            variant="ghost"
            icon="close"
            isBusy={isBusy}
            aria-label={t('selection.clear')}
            onClick={clear}
          />
        </fieldset>
      )}
      {typeof open === 'object' && (
        <ActionDialog request={open} onClose={close} after={after} refuge={() => find('.ea-table-scroll')} />
      )}
      {open === 'edit' && <BulkEditDialog list={list} onClose={close} onDone={finish} />}
      {open === 'delete' && <BulkDeleteDialog list={list} onClose={close} onDone={finish} />}
      {open === 'export' && (
        <ExportDialog
          entity={entity}
          filter={isAllMatching && size === total ? list.filter : withIds(entity, selection.ids)}
          orderBy={list.orderBy}
          total={size}
          onClose={close}
        />
      )}
    </>
  );
});
