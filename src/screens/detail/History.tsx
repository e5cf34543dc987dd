import { observer } from 'mobx-react-lite';
import { useCallback, useState } from 'react';
import { Alert } from '../../components/Alert.js';
import { Button } from '../../components/Button.js';
import { Link } from '../../components/Link.js';
import { Loading } from '../../components/Loading.js';
import type { HistoryEntry } from '../../data/DataSource.js';
import { findAction } from '../../model/Actions.js';
import type { DataRow } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { hasExistingTable } from '../../model/existingTable.js';
import { datetimeType } from '../../model/fieldTypes/dates.js';
import { useAdmin } from '../../state/AdminContext.js';
import { valuesAsOf } from '../../state/detail/valuesAsOf.js';
import { useLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';
import { shownMembers } from '../../state/shownMembers.js';
import { useLoaded } from '../../state/useLoaded.js';
import { FieldChange } from './FieldChange.js';

const FIRST_SHOWN = 4;
const MORE_SHOWN = 20;

/** Who changed which field from what to what, newest first. */
export const History = observer(function History({ entity, row }: { entity: EntityInfo; row: DataRow }) {
  const { dataSource, session } = useAdmin();
  const { t, errorText, locale } = useText();
  const links = useLinks();
  const { id } = row;
  const [count, setCount] = useState(FIRST_SHOWN);
  const [kept, keep] = useState<HistoryEntry[]>();
  // Always from the newest on: restoring needs every later entry, and new ones shift the pages.
  const load = useCallback(
    async () => dataSource.history?.(entity, id, { skip: 0, take: count + 1 }),
    [dataSource, entity, id, count],
  );
  const { value, error } = useLoaded(load, row);
  const entries = value ?? kept;
  const rights = session.rightsOn(entity, row);
  const members = shownMembers(entity, session);

  // An action that the model no longer has keeps its name.
  const titleOf = ({ action, actionName }: HistoryEntry) =>
    actionName ? (findAction(entity, actionName)?.label ?? actionName) : t(`history.${action}`);
  const changesOf = ({ changes }: HistoryEntry) =>
    [...members, ...entity.fields.filter((field) => field.isWriteOnly)].flatMap(({ name }) => {
      const [field, change] = [entity.findField(name), changes.find((each) => each.field === name)];
      return field && change ? (
        <FieldChange key={name} field={field} from={change.from} to={change.to} />
      ) : (
        []
      );
    });

  return (
    <section className="ea-card ea-group">
      <h2 className="ea-section-title">{t('history.title')}</h2>
      {error !== undefined && <Alert>{errorText(error)}</Alert>}
      {!entries && !error && <Loading />}
      {entries?.length === 0 && <p className="ea-muted">{t('history.none')}</p>}
      <ol className="ea-history">
        {entries?.slice(0, count).map((entry, index) => {
          const values = valuesAsOf(entity, row, rights, entries, index);
          const changes = changesOf(entry);
          const list = changes.length > 0 && <dl className="ea-changes">{changes}</dl>;
          return (
            <li key={entry.id}>
              <div>
                <b>{titleOf(entry)}</b>{' '}
                {entry.user && <span>{t('history.by', { user: entry.user.label })}</span>}
              </div>
              <time dateTime={entry.at.toISOString()}>{datetimeType.format(entry.at, { locale })}</time>
              {entry.action === 'create' && list ? (
                <details>
                  <summary>{t('history.values', { count: changes.length })}</summary>
                  {list}
                </details>
              ) : (
                list
              )}
              {links && changes.length > 0 && entry.action !== 'delete' && Object.keys(values).length > 0 && (
                <Link className="ea-link" to={links.edit(entity, id)} state={{ values }}>
                  {t('history.restore')}
                </Link>
              )}
            </li>
          );
        })}
      </ol>
      {entries && hasExistingTable(entity) && <p className="ea-muted">{t('history.partial')}</p>}
      {entries && (entries.length > count || (!value && !error)) && (
        <Button
          isBusy={!value}
          onClick={() => {
            keep(entries);
            setCount(count + MORE_SHOWN);
          }}
        >
          {t('history.more')}
        </Button>
      )}
    </section>
  );
});
