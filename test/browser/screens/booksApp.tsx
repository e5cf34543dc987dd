// The books' admin. A test chooses in `localStorage` where it is mounted.
import { EntityAdmin } from 'entity-admin';
import 'entity-admin/styles.css';
import { createRoot } from 'react-dom/client';
import { BrowserRouter, createBrowserRouter, RouterProvider, useParams, useRoutes } from 'react-router-dom';
import { models } from '../../fixtures/books/models.js';

const Report = () => <h1>{`Report ${useParams().name}`}</h1>;
const pages = [
  { path: 'übersicht', label: 'Overview', element: <h1>All at a glance</h1> },
  { path: 'reports/:name', element: <Report /> },
];
const admin = <EntityAdmin models={models} pages={pages} basename={localStorage.basename} />;
const routes = [{ path: '/branch/:branch/admin/*', element: admin }];
const Routes = () => useRoutes(routes);
const hosts = {
  data: () => <RouterProvider router={createBrowserRouter(routes)} />,
  plain: () => (
    <BrowserRouter>
      <Routes />
    </BrowserRouter>
  ),
};

createRoot(document.getElementById('root')).render(hosts[localStorage.host]?.() ?? admin);
