import { useLayoutEffect, useMemo, useRef, useState, type PointerEvent, type RefObject } from 'react';
import { flushSync } from 'react-dom';
import type { AnyModel } from '../../../model/Model.js';
import type { Children } from '../../../state/form/children/Children.js';
import { useText } from '../../../state/messages/useText.js';
import { focusFirstControl } from './focus.js';

/** What a table's rows can ask for. Each command also looks after the focus. */
export interface RowCommands {
  add: () => void;
  move: (model: AnyModel, to: number) => void;
  /** Moves a row along with the pointer, until that is released. */
  drag: (model: AnyModel, event: PointerEvent) => void;
  /** Goes to the same column of the next or the previous row, and from the last row to the button that adds one. */
  leave: (cell: HTMLTableCellElement, step: -1 | 1) => void;
  /** To be called before a row leaves the page, whoever removed it. */
  onRowGoing: (row: HTMLElement | null) => void;
}

const DRAG_ENDS = ['pointerup', 'pointercancel'];

const rowsIn = (root: HTMLElement | null) => [
  ...(root?.querySelectorAll<HTMLTableRowElement>('.ea-rows-row') ?? []),
];

function focusAdd(root: HTMLElement | null): boolean {
  const button = root?.querySelector<HTMLElement>('.ea-rows-add');
  button?.focus();
  return Boolean(button);
}

/** `root` is the element around the table and its buttons. `status` tells a screen reader what a move did. */
export function useRowCommands(rows: Children, root: RefObject<HTMLElement | null>) {
  const { t } = useText();
  const [status, setStatus] = useState('');
  /** Where the focus was in a row that has gone. */
  const lost = useRef<{ row: number; column: number }>(undefined);
  useLayoutEffect(() => {
    const place = lost.current;
    lost.current = undefined;
    if (!place || root.current?.contains(document.activeElement)) return;
    const all = rowsIn(root.current);
    const row = all[place.row] ?? all.at(-1);
    const cell = row?.cells[place.column];
    const remove = cell?.querySelector<HTMLElement>('.ea-rows-remove');
    if (remove) remove.focus();
    else if (!focusFirstControl(cell) && !focusFirstControl(row) && !focusAdd(root.current))
      root.current?.focus();
  });

  const commands = useMemo((): RowCommands => {
    const move = (model: AnyModel, to: number) =>
      setStatus(
        rows.edit(() => rows.move(model, to)) ? t('rows.moved', { number: to + 1 }) : t('rows.cannotMove'),
      );
    return {
      add() {
        flushSync(() => rows.edit(() => rows.add()));
        focusFirstControl(rowsIn(root.current).at(-1));
      },
      move(model, to) {
        flushSync(() => move(model, to));
        document.activeElement?.scrollIntoView?.({ block: 'nearest' });
      },
      drag(model, event) {
        if (event.button !== 0) return;
        event.preventDefault();
        const row = event.currentTarget.closest('tr');
        const follow = ({ clientY }: globalThis.PointerEvent) => {
          const middles = rowsIn(root.current)
            .filter((other) => other !== row)
            .map((other) => other.getBoundingClientRect())
            .map(({ top, bottom }) => (top + bottom) / 2);
          const to = middles.filter((middle) => middle < clientY).length;
          const from = rows.models.indexOf(model);
          if (from >= 0 && to !== from) flushSync(() => move(model, to));
        };
        const end = () => {
          removeEventListener('pointermove', follow);
          for (const type of DRAG_ENDS) removeEventListener(type, end);
          row?.removeAttribute('data-is-dragged');
        };
        row?.setAttribute('data-is-dragged', '');
        // On the window, because an element loses the pointer's capture when it is moved.
        addEventListener('pointermove', follow);
        for (const type of DRAG_ENDS) addEventListener(type, end);
      },
      leave(cell, step) {
        const all = rowsIn(root.current);
        const at = all.findIndex((row) => row.contains(cell));
        const further = step > 0 ? all.slice(at + 1) : all.slice(0, at).reverse();
        const hasMoved = further.some((row) => focusFirstControl(row.cells[cell.cellIndex]));
        if (!hasMoved && step > 0) focusAdd(root.current);
      },
      onRowGoing(row) {
        const cell = document.activeElement?.closest('td');
        if (cell && row?.contains(cell))
          lost.current = {
            row: rowsIn(root.current).findIndex((each) => each === row),
            column: cell.cellIndex,
          };
      },
    };
  }, [rows, root, t]);
  return { commands, status };
}
