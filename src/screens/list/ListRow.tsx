import { observer } from 'mobx-react-lite';
import type { DataRow } from '../../model/Backend.js';
import { displayNameOf } from '../../model/displayNameOf.js';
import type { Links } from '../../state/Links.js';
import type { ListStore } from '../../state/list/ListStore.js';
import type { Text } from '../../state/messages/Text.js';
import type { Column } from './Column.js';

/** What all rows of a table share, as one prop, so that a row needs no hook of its own. */
export interface RowSettings {
  list: ListStore;
  columns: readonly Column[];
  text: Text;
  links: Links | undefined;
  isSelectable: boolean;
  /** Whether a row is opened by a button, as it has no address. */
  hasOpenButton: boolean;
  hasMenu: (row: DataRow) => boolean;
  /** The model's actions that the user may run on some rows. */
  actions: readonly { name: string; label: string }[];
  /** The width of the last column, with room for their buttons. */
  endWidth: number;
}

interface ListRowProps {
  row: DataRow;
  isGone: boolean;
  settings: RowSettings;
}

/** Any further actions of a row are in its menu only. */
export const MOST_BUTTONS = 2;

/** The table's body handles the clicks of all rows. React wants a handler on a controlled checkbox all the same. */
const handledByBody = () => undefined;

export const ListRow = observer(function ListRow({ row, isGone, settings }: ListRowProps) {
  const { list, columns, text, links, isSelectable, hasOpenButton } = settings;
  const { entity } = list;
  const name = displayNameOf(entity, row);
  const isSelected = isSelectable && list.selection.has(row.id);
  // A thumbnail would give every row's link the same name.
  const plain = columns.filter(
    ({ hasControls, member }) => !hasControls && !('isImage' in member && member.isImage),
  );
  const opener = plain.find(({ member }) => member.name !== 'id') ?? plain[0] ?? columns[0];

  const cellOf = (column: Column) => {
    const content = column.render(row);
    if (column !== opener || isGone || !(links || hasOpenButton)) return content;
    const named = content ?? <span className="ea-muted">{name}</span>;
    return links && !hasOpenButton ? (
      <a data-do="open" href={links.href(links.record(entity, row.id))}>
        {named}
      </a>
    ) : (
      <button type="button" data-do="open">
        {named}
      </button>
    );
  };

  return (
    <tr className={isGone ? 'ea-gone' : isSelected ? 'ea-selected' : undefined}>
      {isSelectable && (
        <td className="ea-tick">
          <input
            type="checkbox"
            aria-label={text.t('list.select', { name })}
            checked={isSelected}
            disabled={isGone}
            onChange={handledByBody}
          />
        </td>
      )}
      {columns.map((column) => (
        <td key={column.member.name} className={column.className} dir={column.dir}>
          {cellOf(column)}
        </td>
      ))}
      <td className="ea-row-end">
        {isGone && <span className="ea-visually-hidden">{text.t('unavailable')}</span>}
        {settings.actions
          .filter((action) => !isGone && row._can?.actions?.includes(action.name))
          .slice(0, MOST_BUTTONS)
          .map((action) => (
            <button
              key={action.name}
              type="button"
              data-do="run"
              data-action={action.name}
              aria-label={text.t('run.title', { action: action.label, name })}
            >
              {action.label}
            </button>
          ))}
        {!isGone && links && list.rightsOn(row).update && (
          // oxlint-disable-next-line jsx-a11y/anchor-has-content -- its icon is drawn by CSS, to keep rows light
          <a
            data-do="edit"
            href={links.href(links.edit(entity, row.id))}
            aria-label={text.t('list.edit', { name })}
          />
        )}
        {!isGone && settings.hasMenu(row) && (
          <button
            type="button"
            data-do="menu"
            aria-haspopup="menu"
            aria-label={text.t('list.actions', { name })}
          />
        )}
      </td>
    </tr>
  );
});
