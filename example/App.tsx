import { EntityAdmin, EntityProvider } from 'entity-admin';
import 'entity-admin/richtext';
import { customisations, displayTypes, pages } from './customisations.js';
import { models } from './models/index.js';
import { NewRegionPage } from './pages/NewRegionPage.js';

export function App() {
  // Visitors cannot enter the admin, so their page stands beside it.
  if (location.pathname === '/new-region') {
    return (
      <EntityProvider models={models} url="/api" theme="system">
        <main style={{ boxSizing: 'border-box', minHeight: '100vh', padding: 24 }}>
          <NewRegionPage />
        </main>
      </EntityProvider>
    );
  }
  return (
    <EntityAdmin
      title="Staff"
      models={models}
      url="/api"
      customisations={customisations}
      displayTypes={displayTypes}
      pages={pages}
    />
  );
}
