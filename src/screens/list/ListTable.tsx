import { observer } from 'mobx-react-lite';
import { useLayoutEffect, useMemo, useRef, useState, type MouseEvent } from 'react';
import type { DataRow, Id } from '../../model/Backend.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useLinks } from '../../state/Links.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import { columnOf } from './Column.js';
import { ListHead } from './ListHead.js';
import { ListRow, MOST_BUTTONS, type RowSettings } from './ListRow.js';
import { ListStatus } from './ListStatus.js';
import { RowMenu } from './listDialogs.js';
import { useHold } from './useHold.js';
import { useRowEvents } from './useRowEvents.js';

interface ListTableProps {
  list: ListStore;
  label: string;
  isSelectable?: boolean;
  onOpen?: ((id: Id) => void) | undefined;
}

/** As the style sheet has it. */
const TICK_WIDTH = 40;
/** Room for Edit and the menu. */
const END_WIDTH = 76;
/** The share of its full width that a table may shrink to. */
const MOST_SQUEEZE = 0.94;

/** Roughly, as no cell is measured. The style sheet cuts a long label. */
const buttonWidth = ({ label }: { label: string }) => Math.min(label.length * 8 + 28, 148);

/** Shows in full what an ellipsis cuts. It is worked out for the cell under the pointer, not for all of them. */
function explainCut({ target }: MouseEvent): void {
  const cell = (target as HTMLElement).closest('td');
  if (cell) cell.title = cell.scrollWidth > cell.clientWidth ? cell.textContent : '';
}

export const ListTable = observer(function ListTable({
  list,
  label,
  isSelectable = false,
  onOpen,
}: ListTableProps) {
  const admin = useAdmin();
  const text = useText();
  const links = useLinks();
  const { entity, rows, loader } = list;
  const { shown } = list.columns;
  const hasOpenButton = onOpen !== undefined;
  const canCreate = links !== undefined && admin.session.rightsOf(entity).create;
  const { actions: names } = admin.session.rightsOf(entity);
  const settings = useMemo((): RowSettings => {
    const actions = names ? admin.session.actionsOf(entity) : [];
    const custom = admin.customisations.get(entity)?.rowActions ?? [];
    const widths = actions.map(buttonWidth).sort((a, b) => b - a);
    const first = shown.find(({ name }) => name !== 'id');
    return {
      list,
      columns: shown.map((member) => columnOf(member, member === first, list, admin, text)),
      text,
      links,
      isSelectable,
      hasOpenButton,
      actions,
      endWidth: widths.slice(0, MOST_BUTTONS).reduce((sum, width) => sum + width, END_WIDTH),
      hasMenu(row) {
        const rights = { read: true, ...list.rightsOn(row) };
        const isOffered = ({ groups, requires = 'read' }: (typeof custom)[number]) =>
          rights[requires] && admin.session.isIn(groups);
        return (
          canCreate ||
          rights.delete ||
          (links !== undefined && rights.update) ||
          Boolean(rights.actions?.length) ||
          custom.some(isOffered)
        );
      },
    };
  }, [list, entity, shown, admin, text, links, isSelectable, hasOpenButton, canCreate, names]);

  const [menu, setMenu] = useState<{ row: DataRow; anchor: HTMLElement }>();
  const events = useRowEvents(
    list,
    (row, anchor) => setMenu(menu?.anchor === anchor && !anchor.dataset.action ? undefined : { row, anchor }),
    onOpen,
  );

  const scroller = useRef<HTMLElement>(null);
  const skip = loader.page.get()?.skip;
  const scrolled = useRef(false);
  useLayoutEffect(() => {
    // Setting the position forces a layout, so it is done only where there is something to undo.
    if (scrolled.current && scroller.current) scroller.current.scrollTop = 0;
  }, [skip]);

  const holding = useHold(loader);
  const gone = loader.gone.get();
  const fullWidth = settings.columns.reduce(
    (sum, { width }) => sum + width,
    settings.endWidth + (isSelectable ? TICK_WIDTH : 0),
  );
  // A table that nearly fits is squeezed into its frame, as a scroll of a few pixels would only cut off the actions.
  const minWidth = `clamp(100%, (${fullWidth * MOST_SQUEEZE}px - 100%) * 10000, ${fullWidth}px)`;
  return (
    <div className="ea-table-frame" {...holding}>
      <section
        ref={scroller}
        className="ea-table-scroll"
        aria-label={label}
        tabIndex={-1}
        onScroll={({ currentTarget }) => (scrolled.current = currentTarget.scrollTop > 0)}
      >
        <table
          className={links || onOpen ? 'ea-table ea-openable' : 'ea-table'}
          aria-label={label}
          style={{ minWidth }}
        >
          <ListHead settings={settings} />
          {/* oxlint-disable-next-line jsx-a11y/mouse-events-have-key-events, jsx-a11y/no-noninteractive-element-interactions -- for the links and buttons inside */}
          <tbody {...events} onMouseOver={explainCut}>
            {/* Keyed by position, so that the next page reuses this one's elements. */}
            {rows.map((row, at) => (
              <ListRow key={at} row={row} isGone={gone.has(row.id)} settings={settings} />
            ))}
          </tbody>
        </table>
        <ListStatus list={list} />
      </section>
      {menu && <RowMenu key={menu.row.id} list={list} {...menu} onClose={() => setMenu(undefined)} />}
    </div>
  );
});
