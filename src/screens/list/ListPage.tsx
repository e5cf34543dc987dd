import { useEffect } from 'react';
import { useLocation } from 'react-router-dom';
import { PageHeader } from '../../components/PageHeader.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { useAdminLinks } from '../../state/Links.js';
import { useEntityList } from '../../state/list/useEntityList.js';
import { ListActions } from './ListActions.js';
import { ListView } from './ListView.js';

/** An entity's list as a page, which keeps its query in the address. */
export function ListPage({ entity }: { entity: EntityInfo }) {
  const links = useAdminLinks();
  const query = useLocation().search.slice(1);
  const list = useEntityList(entity.modelClass, {
    query,
    onQueryChange: (next, options) => links.go(links.list(entity) + (next && `?${next}`), options),
  });
  useEffect(() => void links.lastQueries.set(entity, query), [links, entity, query]);
  return (
    <>
      <PageHeader title={entity.pluralLabel}>
        <ListActions list={list} />
      </PageHeader>
      <ListView list={list} />
    </>
  );
}
