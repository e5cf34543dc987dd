import { useRef, type KeyboardEvent, type MouseEvent } from 'react';
import { isPlainClick } from '../../components/Link.js';
import type { DataRow, Id } from '../../model/Backend.js';
import { useLinks } from '../../state/Links.js';
import type { ListStore } from '../../state/list/ListStore.js';

const CONTROLS = 'a, button, input, select, textarea, label, summary';

type BodyEvent = MouseEvent<HTMLTableSectionElement> | KeyboardEvent<HTMLTableSectionElement>;

/** Undefined for an event that React passes on from a custom cell's portal. */
const rowElementOf = ({ currentTarget, target }: BodyEvent) =>
  [...currentTarget.rows].find((row) => row.contains(target as Node));

/** One set of handlers for all the rows of a table's body. */
export function useRowEvents(
  list: ListStore,
  onMenu: (row: DataRow, anchor: HTMLElement) => void,
  onOpen: ((id: Id) => void) | undefined,
) {
  const links = useLinks();
  const lastTicked = useRef<Id>(undefined);

  function tick(row: DataRow, isRange: boolean) {
    const { rows, selection, loader } = list;
    const to = rows.indexOf(row);
    const from = isRange ? rows.findIndex(({ id }) => id === lastTicked.current) : -1;
    const range = from < 0 ? [row] : rows.slice(Math.min(from, to), Math.max(from, to) + 1);
    lastTicked.current = row.id;
    selection.set(
      range.filter(({ id }) => !loader.gone.get().has(id)),
      !selection.has(row.id),
    );
  }

  function onClick(event: MouseEvent<HTMLTableSectionElement>) {
    const target = event.target as HTMLElement;
    const row = list.rows[rowElementOf(event)?.sectionRowIndex ?? -1];
    if (!row || list.loader.gone.get().has(row.id)) return;
    if (target.closest('.ea-tick')) return tick(row, event.shiftKey);
    const control = target.closest<HTMLElement>(CONTROLS);
    const task = control ? control.dataset.do : 'open';
    if (control && (task === 'menu' || task === 'run')) return onMenu(row, control);
    // Dragging over a cell's text to copy it also ends in a click.
    if (!task || (!control && getSelection()?.isCollapsed === false)) return;
    const to = task === 'edit' ? links?.edit(list.entity, row.id) : links?.record(list.entity, row.id);
    if (!isPlainClick(event)) {
      const wantsTab = event.button === 1 || event.ctrlKey || event.metaKey;
      if (wantsTab && !control && links && to) open(links.href(to), '_blank', 'noopener');
      return;
    }
    event.preventDefault();
    if (task === 'open' && onOpen) onOpen(row.id);
    else if (to) links?.go(to);
  }

  function onKeyDown(event: KeyboardEvent<HTMLTableSectionElement>) {
    const { dataset, parentElement } = event.target as HTMLElement;
    const same = dataset.do
      ? `[data-do=${dataset.do}]`
      : parentElement?.matches('.ea-tick') && '.ea-tick input';
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!same || !step) return;
    event.preventDefault();
    const controls = [...event.currentTarget.querySelectorAll<HTMLElement>(`${same}:not(:disabled)`)];
    controls[controls.indexOf(event.target as HTMLElement) + step]?.focus();
  }

  return {
    onClick,
    onAuxClick: (event: MouseEvent<HTMLTableSectionElement>) => {
      if (event.button === 1 && !(event.target as HTMLElement).closest(`${CONTROLS}, .ea-tick`))
        onClick(event);
    },
    onKeyDown,
  };
}
