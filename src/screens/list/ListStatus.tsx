import { observer } from 'mobx-react-lite';
import { Button } from '../../components/Button.js';
import { EmptyState } from '../../components/EmptyState.js';
import { ErrorState } from '../../components/ErrorState.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';

/** What stands under a table's head when there are no rows, and the sign that others are loading. */
export const ListStatus = observer(function ListStatus({ list }: { list: ListStore }) {
  const { t } = useText();
  const { total, error, isLoading } = list;
  if (isLoading) {
    return (
      <div className={total ? 'ea-progress' : 'ea-skeleton-rows'} aria-busy="true">
        <span className="ea-visually-hidden">{t('loading')}</span>
      </div>
    );
  }
  if (error) return <ErrorState error={error} onRetry={() => void list.reload()} />;
  if (total) return null;
  const { search, filters } = list.query;
  if (!search && filters.length === 0) return <EmptyState icon="table" title={t('list.empty')} />;
  return (
    <EmptyState icon="search" title={t('list.noMatch')} text={t('list.noMatchText')}>
      <Button onClick={() => list.setQuery({ search: '', filters: [] })}>{t('list.reset')}</Button>
    </EmptyState>
  );
});
