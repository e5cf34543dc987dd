import { observer } from 'mobx-react-lite';
import { matchPath, Route, Routes, useLocation } from 'react-router-dom';
import { lazyComponent } from '../../components/lazyComponent.js';
import { NotFound } from '../../components/NotFound.js';
import type { Id } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { CustomPage } from '../../state/customisation.js';
import { idOfSegment, useAdminLinks } from '../../state/Links.js';
import { ListPage } from '../list/ListPage.js';
import { PASSWORD_PATH, PERMISSIONS_PATH } from './useMenuEntries.js';

const HomePage = lazyComponent('page', async () => (await import('./HomePage.js')).HomePage);
const DetailPage = lazyComponent('page', async () => (await import('../detail/DetailPage.js')).DetailPage);
const FormPage = lazyComponent('page', async () => (await import('../form/FormPage.js')).FormPage);
const PermissionsPage = lazyComponent(
  'page',
  async () => (await import('../permissions/PermissionsPage.js')).PermissionsPage,
);
const ChangePasswordPage = lazyComponent(
  'page',
  async () => (await import('../account/ChangePasswordPage.js')).ChangePasswordPage,
);

/** The router's own parameters are decoded too early to tell a key such as `1/2` from two segments. */
function segmentsOf(path: string): string[] | undefined {
  try {
    return path.split('/').filter(Boolean).map(decodeURIComponent);
  } catch {
    return undefined;
  }
}

const EntityRoute = observer(function EntityRoute({ entity, rest }: { entity: EntityInfo; rest: string[] }) {
  const { session, customisations } = useAdmin();
  const rights = session.rightsOf(entity);
  const {
    list: List,
    detail: Detail,
    create: Create,
    edit: Edit,
  } = customisations.get(entity)?.screens ?? {};
  const [key, verb, ...extra] = rest;
  if (key === 'create' && !verb && rights.create) return Create ? <Create /> : <FormPage entity={entity} />;
  if (!rights.read || key === 'create' || extra.length > 0) return <NotFound />;
  if (key === undefined) return List ? <List /> : <ListPage entity={entity} />;
  const id = entity.idField.coerce(idOfSegment(key)) as Id | undefined;
  if (id === undefined) return <NotFound />;
  if (!verb) return Detail ? <Detail id={id} /> : <DetailPage entity={entity} id={id} />;
  if (verb !== 'edit' || !rights.update) return <NotFound />;
  return Edit ? <Edit id={id} /> : <FormPage entity={entity} id={id} />;
});

/** The page for the address. One that the user may not use is the 404 page. */
export const AdminRoutes = observer(function AdminRoutes({ pages }: { pages: readonly CustomPage[] }) {
  const { registry, session } = useAdmin();
  const { base } = useAdminLinks();
  const segments = segmentsOf(useLocation().pathname)?.slice(base.split('/').length - 1);
  if (!segments) return <NotFound />;
  // As the router gives it to a pattern, so that a page at `übersicht` matches.
  const path = `/${segments.map((segment) => segment.replaceAll('/', '%2F')).join('/')}`;

  const page = pages.find((candidate) => matchPath(candidate.path || '/', path));
  if (page) {
    if (!session.isIn(page.groups)) return <NotFound />;
    return (
      <Routes key={page.path}>
        <Route path={page.path} element={page.element} />
      </Routes>
    );
  }
  if (path === '/') return <HomePage pages={pages} />;
  if (path === `/${PERMISSIONS_PATH}` && session.hasFeature('permissions')) return <PermissionsPage />;
  if (path === `/${PASSWORD_PATH}` && session.hasFeature('changePassword')) return <ChangePasswordPage />;
  const [name = '', ...rest] = segments;
  const entity = registry.find(name);
  return entity ? <EntityRoute key={JSON.stringify(segments)} entity={entity} rest={rest} /> : <NotFound />;
});
