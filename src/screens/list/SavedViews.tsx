import { runInAction } from 'mobx';
import { observer } from 'mobx-react-lite';
import { useRef, useState, type SubmitEvent } from 'react';
import { Button } from '../../components/Button.js';
import { Popover } from '../../components/Popover.js';
import type { PanelProps } from '../../components/PopoverButton.js';
import { readCriteria, writeCriteria } from '../../state/list/ListCriteria.js';
import type { SavedView } from '../../state/list/ListPreferences.js';
import type { ListStore } from '../../state/list/ListStore.js';
import { useText } from '../../state/messages/useText.js';

/** A view is a search with its filters, sorting and columns, under a name. */
export const SavedViews = observer(function SavedViews({ list, ...panel }: PanelProps & { list: ListStore }) {
  const { t } = useText();
  const { preferences, columns } = list;
  const { views } = preferences.current;
  const [name, setName] = useState('');
  const input = useRef<HTMLInputElement>(null);
  const query = writeCriteria({ ...list.query, page: 1, pageSize: undefined });
  const shown = columns.shown.map((member) => member.name);

  const replace = (replaced: string, ...added: SavedView[]) =>
    preferences.update((stored) => ({
      views: [...stored.views.filter((view) => view.name !== replaced), ...added],
    }));
  const save = (event: SubmitEvent) => {
    event.preventDefault();
    if (!name.trim()) return;
    replace(name.trim(), { name: name.trim(), query, columns: shown });
    setName('');
  };
  const show = (view: SavedView) => {
    const { search, filters, sort } = readCriteria(view.query);
    runInAction(() => {
      columns.show(view.columns);
      list.setQuery({ search, filters, sort });
    });
    panel.onClose();
  };

  return (
    <Popover aria-label={t('views.title')} className="ea-panel ea-views" {...panel}>
      <div className="ea-panel-list">
        {views.length === 0 && <p className="ea-muted">{t('views.none')}</p>}
        {views.map((view) => (
          <div key={view.name} className="ea-view">
            <Button
              variant="ghost"
              icon="check"
              aria-current={view.query === query && view.columns.join() === shown.join()}
              onClick={() => show(view)}
            >
              <span className="ea-ellipsis" dir="auto">
                {view.name}
              </span>
            </Button>
            <Button
              variant="ghost"
              icon="trash"
              aria-label={t('views.delete', { name: view.name })}
              onClick={() => {
                input.current?.focus();
                replace(view.name);
              }}
            />
          </div>
        ))}
      </div>
      <form className="ea-panel-foot" onSubmit={save}>
        <input
          ref={input}
          className="ea-control"
          aria-label={t('views.name')}
          placeholder={t('views.name')}
          dir="auto"
          maxLength={80}
          required
          value={name}
          onChange={({ currentTarget }) => setName(currentTarget.value)}
        />
        <Button type="submit">{t('views.save')}</Button>
      </form>
    </Popover>
  );
});
