import { cleanup, configure, render, screen } from '@testing-library/react';
import { EntityAdmin, EntityProvider } from 'entity-admin';
import { StrictMode } from 'react';
import { afterEach } from 'vitest';
import { models } from '../../fixtures/books/models.js';

configure({ asyncUtilTimeout: 45_000 });
afterEach(() => {
  cleanup();
  localStorage.clear();
});

export const provided = (children, props) => (
  <StrictMode>
    <EntityProvider models={[...models]} {...props}>
      {children}
    </EntityProvider>
  </StrictMode>
);

export function showAdmin(path, props) {
  history.replaceState(null, '', path);
  return render(
    <StrictMode>
      <EntityAdmin models={models} {...props} />
    </StrictMode>,
  );
}

export const find = (role, name) => screen.findByRole(role, { name });
export const namesOf = (role) => screen.queryAllByRole(role).map(({ textContent }) => textContent);
