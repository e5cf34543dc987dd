// A host with its own router, Apollo client, user and styles, and the admin under /admin/*.
import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { EntityAdmin } from 'entity-admin';
import 'entity-admin/styles.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import {
  BrowserRouter,
  createBrowserRouter,
  HashRouter,
  Link,
  Outlet,
  RouterProvider,
  useRoutes,
} from 'react-router-dom';
import { models } from '../../../example/models/index.js';

const user = await (await fetch('/api/account/me')).json();
const marking = new ApolloLink((operation, forward) => {
  operation.setContext(({ headers }) => ({ headers: { ...headers, 'X-Host': 'yes' } }));
  return forward(operation);
});
const client = new ApolloClient({
  cache: new InMemoryCache(),
  link: marking.concat(new HttpLink({ uri: '/api/graphql' })),
});

function Frame() {
  return (
    <>
      <aside id="host">
        <h2>Host</h2>
        <Link to="/">Host home</Link> <Link to="/admin">Back office</Link>
        <button type="button">Host button</button>
        <input type="checkbox" aria-label="Host box" />
        <table>
          <tbody>
            <tr>
              <td>Host cell</td>
            </tr>
          </tbody>
        </table>
      </aside>
      <Outlet />
    </>
  );
}

const routes = [
  {
    path: '/',
    element: <Frame />,
    children: [
      { index: true, element: <p>Welcome</p> },
      { path: 'admin/*', element: <EntityAdmin models={models} client={client} user={user} /> },
    ],
  },
];
const Routes = () => useRoutes(routes);
const routers = {
  data: () => <RouterProvider router={createBrowserRouter(routes)} />,
  plain: () => (
    <BrowserRouter>
      <Routes />
    </BrowserRouter>
  ),
  based: () => (
    <BrowserRouter basename="/shop">
      <Routes />
    </BrowserRouter>
  ),
  hash: () => (
    <HashRouter>
      <Routes />
    </HashRouter>
  ),
};

createRoot(document.getElementById('root')).render(<StrictMode>{routers[localStorage.router]()}</StrictMode>);
