import { observer } from 'mobx-react-lite';
import type { ReactNode } from 'react';
import { Button } from '../../components/Button.js';
import { PopoverButton } from '../../components/PopoverButton.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';
import { FilterChip } from './FilterChip.js';
import { ColumnChooser, FilterEditor, SavedViews } from './listDialogs.js';
import { SearchBox } from './SearchBox.js';

export const ListToolbar = observer(function ListToolbar(props: { list: ListStore; children: ReactNode }) {
  const { list, children } = props;
  const { t } = useText();
  const { filters } = list.query;
  return (
    <>
      <SearchBox list={list} />
      <PopoverButton
        className="ea-collapsing"
        icon="filter"
        panel={(panel) => <FilterEditor list={list} {...panel} />}
      >
        <span>{t('filter.add')}</span>
      </PopoverButton>
      <div className="ea-actions ea-toolbar-end">
        <PopoverButton
          className="ea-collapsing"
          variant="ghost"
          icon="bookmark"
          panel={(panel) => <SavedViews list={list} {...panel} />}
        >
          <span>{t('views.title')}</span>
        </PopoverButton>
        <PopoverButton
          className="ea-collapsing"
          variant="ghost"
          icon="columns"
          panel={(panel) => <ColumnChooser list={list} {...panel} />}
        >
          <span>{t('columns.title')}</span>
        </PopoverButton>
        {children}
      </div>
      {filters.length > 0 && (
        <div className="ea-actions ea-chips">
          {filters.map((filter, at) => (
            <FilterChip key={at} list={list} filter={filter} />
          ))}
          {filters.length > 1 && (
            <Button variant="ghost" onClick={() => list.setQuery({ filters: [] })}>
              {t('filter.clear')}
            </Button>
          )}
        </div>
      )}
    </>
  );
});
