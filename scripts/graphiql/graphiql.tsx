// The page at /admin/graphiql.
import { GraphiQL } from 'graphiql';
import 'graphiql/style.css';
import { createRoot } from 'react-dom/client';
import { fetcher } from './fetcher.js';
import './page.css';

const WELCOME = `# Queries run as you, under your access rules.
# Ctrl+Space completes, and Ctrl+Enter runs.
{
  _session
}
`;

createRoot(document.body.appendChild(document.createElement('main'))).render(
  <GraphiQL fetcher={fetcher} defaultQuery={WELCOME} />,
);
