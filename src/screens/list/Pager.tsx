import { observer } from 'mobx-react-lite';
import { Button } from '../../components/Button.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';

const SIZES = [10, 25, 50, 100, 250];

/** Says which rows are shown, and turns the pages. */
export const Pager = observer(function Pager({ list, hasSizes }: { list: ListStore; hasSizes?: boolean }) {
  const { t } = useText();
  const { loader, pageSize } = list;
  const { page } = list.query;
  const { skip = 0, total = 0, rows = [] } = loader.page.get() ?? {};
  const last = Math.ceil(total / pageSize);
  // Not `disabled`, which would drop the focus on reaching the last page.
  const turn = (to: number, label: string, icon: 'chevronLeft' | 'chevronRight') => {
    const exists = to >= 1 && to <= last;
    return (
      <Button
        icon={icon}
        aria-label={label}
        aria-disabled={!exists}
        onClick={() => exists && list.setQuery({ page: to })}
      />
    );
  };
  return (
    <div className="ea-pager">
      <output>{total > 0 && t('list.range', { from: skip + 1, to: skip + rows.length, total })}</output>
      {loader.waiting.get() && (
        <Button className="ea-stale" variant="ghost" onClick={() => loader.showWaiting()}>
          {t('list.stale')}
        </Button>
      )}
      <span className="ea-pager-gap" />
      {hasSizes && (
        <label className="ea-collapsing">
          <span>{t('list.pageSize')}</span>
          <select
            className="ea-control"
            value={pageSize}
            onChange={({ currentTarget }) => list.setQuery({ pageSize: Number(currentTarget.value) })}
          >
            {[...new Set([...SIZES, pageSize])]
              .sort((a, b) => a - b)
              .map((size) => (
                <option key={size} value={size}>
                  {size}
                </option>
              ))}
          </select>
        </label>
      )}
      {(hasSizes || last > 1) && (
        <>
          {turn(page - 1, t('list.previous'), 'chevronLeft')}
          {turn(page + 1, t('list.next'), 'chevronRight')}
        </>
      )}
    </div>
  );
});
