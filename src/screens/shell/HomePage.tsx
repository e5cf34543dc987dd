import { observer } from 'mobx-react-lite';
import { useCallback, useState } from 'react';
import { EmptyState } from '../../components/EmptyState.js';
import { Link } from '../../components/Link.js';
import { PageHeader } from '../../components/PageHeader.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { numberFormat } from '../../model/fieldTypes/intl.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { CustomPage } from '../../state/customisation.js';
import { useText } from '../../state/messages/useText.js';
import { useLoaded } from '../../state/useLoaded.js';
import { useMenuEntries } from './useMenuEntries.js';

/** About as many tiles as a screen holds. */
const COUNTED_AT_ONCE = 24;

const Count = observer(function Count({ entity }: { entity: EntityInfo }) {
  const { dataSource, session, locale } = useAdmin();
  const { t, errorText } = useText();
  const { value, error } = useLoaded(
    useCallback((signal) => dataSource.count(entity, { signal }), [dataSource, entity]),
    session.renewals,
  );
  if (value !== undefined) return <span>{numberFormat(locale).format(value)}</span>;
  if (!error) return <span className="ea-skeleton" />;
  return <small title={errorText(error)}>{t('unavailable')}</small>;
});

/** Counting reads a whole table, so among many tiles one waits until it comes into view. */
function LateCount({ entity }: { entity: EntityInfo }) {
  const [isSeen, setSeen] = useState(false);
  const watch = useCallback((element: HTMLElement) => {
    const watcher = new IntersectionObserver((entries) => {
      if (entries.some(({ isIntersecting }) => isIntersecting)) setSeen(true);
    });
    watcher.observe(element);
    return () => watcher.disconnect();
  }, []);
  return isSeen ? <Count entity={entity} /> : <span ref={watch} className="ea-skeleton" />;
}

/** How many rows of each entity the user may see. */
export const HomePage = observer(function HomePage({ pages }: { pages: readonly CustomPage[] }) {
  const { t } = useText();
  const { entities } = useMenuEntries(pages);
  return (
    <>
      <PageHeader title={t('home')} />
      {entities.length === 0 && <EmptyState icon="lock" title={t('home.empty')} text={t('home.emptyText')} />}
      <ul className="ea-tiles">
        {entities.map(({ entity, label, to, icon }, at) => (
          <li key={to}>
            <Link className="ea-card ea-tile" to={to}>
              <span className="ea-tile-icon">{icon}</span>
              <span>{label}</span>{' '}
              <strong>
                {at < COUNTED_AT_ONCE ? <Count entity={entity} /> : <LateCount entity={entity} />}
              </strong>
            </Link>
          </li>
        ))}
      </ul>
    </>
  );
});
