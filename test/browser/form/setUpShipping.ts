import { afterAll } from 'vitest';
import { Clerk, models, Shipment } from '../../fixtures/shipping/models.js';
import { buildApp, launchBrowser, openPage } from '../../support/browser.js';
import { PASSWORD, startServer } from '../../support/startServer.js';

/** The shipping app and a signed-in browser, for one test file. */
export async function setUpShipping() {
  const staticDir = await buildApp('test/fixtures/shipping/app.tsx', { development: true });
  const [browser, app] = await Promise.all([launchBrowser(), startServer({ models, staticDir })]);
  afterAll(() => Promise.all([browser.close(), app.close()]));
  const { system } = app;
  await system.create(Clerk, [{ email: 'clerk@example.com', password: PASSWORD, groups: ['Staff'] }]);
  const client = await app.signIn('clerk@example.com');
  const cookies = [...client.cookies].map(([name, value]) => ({ name, value, url: app.url }));
  const open = (path: string, pageOptions = {}) =>
    openPage(browser, app.url + path, { storageState: { cookies, origins: [] }, ...pageOptions });
  const read = async (id: string) =>
    (await system.get(Shipment, { where: { id }, include: ['place', 'stops', 'parcels'] }))[0];
  let count = 0;

  /** Opens the edit form of a new shipment. */
  async function edit(values = {}, pageOptions = {}) {
    const id = `S${++count}`;
    const [row] = await system.create(Shipment, [{ id, ...values }]);
    return { row, page: await open(`/Shipment/${id}/edit`, pageOptions), stored: () => read(id) };
  }
  return { system, open, read, edit };
}
