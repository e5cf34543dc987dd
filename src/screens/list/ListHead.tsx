import { observer } from 'mobx-react-lite';
import { Icon } from '../../components/Icon.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import { memberLabel } from '../../state/shownMembers.js';
import type { RowSettings } from './ListRow.js';

const PageTick = observer(function PageTick({ list }: { list: ListStore }) {
  const { t } = useText();
  const { selection, loader } = list;
  const rows = list.rows.filter(({ id }) => !loader.gone.get().has(id));
  const count = rows.filter(({ id }) => selection.has(id)).length;
  const isAll = count > 0 && count === rows.length;
  return (
    <input
      ref={(input) => {
        if (input) input.indeterminate = count > 0 && !isAll;
      }}
      type="checkbox"
      aria-label={t('list.selectPage')}
      checked={isAll}
      disabled={rows.length === 0}
      onChange={() => selection.set(rows, !isAll)}
    />
  );
});

export const ListHead = observer(function ListHead({ settings }: { settings: RowSettings }) {
  const { list, columns, isSelectable, text } = settings;
  const { sort } = list.query;
  const whole = columns.reduce((sum, { width }) => sum + width, 0);
  return (
    <thead>
      <tr>
        {isSelectable && (
          <td className="ea-tick">
            <PageTick list={list} />
          </td>
        )}
        {columns.map(({ member, className, width }) => {
          const at = sort.findIndex(({ field }) => field === member.name);
          const key = sort[at];
          return (
            <th
              key={member.name}
              scope="col"
              className={className}
              style={{ width: `${(100 * width) / whole}%` }}
              aria-sort={key && (key.descending ? 'descending' : 'ascending')}
            >
              {list.columns.sortPathsOf(member).length === 0 ? (
                memberLabel(member, text)
              ) : (
                <button
                  type="button"
                  title={text.t('list.sortHint')}
                  onClick={({ shiftKey }) => list.toggleSort(member.name, shiftKey)}
                >
                  <span className="ea-ellipsis">{memberLabel(member, text)}</span>
                  {key && <Icon name={key.descending ? 'arrowDown' : 'arrowUp'} />}
                  {key && sort.length > 1 && <small aria-hidden="true">{at + 1}</small>}
                </button>
              )}
            </th>
          );
        })}
        <th scope="col" className="ea-row-end" style={{ width: settings.endWidth }}>
          <span className="ea-visually-hidden">{text.t('list.actionsColumn')}</span>
        </th>
      </tr>
    </thead>
  );
});
