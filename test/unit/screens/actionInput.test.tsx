// @vitest-environment jsdom
import { screen, waitFor, within } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import {
  attribute,
  belongsTo,
  createDataSource,
  CRUD,
  customise,
  entity,
  Model,
  Validators,
} from 'entity-admin';
import { afterAll, expect, test, vi } from 'vitest';
import { startStrippedServer } from '../../support/startStrippedServer.js';
import { find, showAdmin } from './show.js';

@entity('Desk')
class Desk extends Model {
  static acls = [{ isVisitorAcl: true, read: true }];
  @attribute() @CRUD({ name: 'Name', headerColumn: true, searchable: true }) name?: string;
}

class Swap extends Model {
  @Validators.Required() @belongsTo(() => Desk) @CRUD({ name: 'Other desk' }) deskId?: string;
  @Validators.Required() @attribute({ type: 'boolean' }) @CRUD({ name: 'For good' }) isFinal?: boolean;
}

const app = await startStrippedServer({ models: [Desk] }, { isClassic: true });
afterAll(() => app.close());
const [corner, door] = await app.system.create(Desk, [{ name: 'Corner' }, { name: 'Door' }]);

test('a row action asks for its input on a backend without our additions, and runs once that is valid', async () => {
  const run = vi.fn<(desk: Desk, context: { input?: unknown }) => void>();
  showAdmin(`/Desk/${corner!.id}`, {
    models: [Desk],
    dataSource: createDataSource({ url: `${app.url}/api` }),
    user: { id: 'ada', groups: ['Staff'] },
    customisations: [customise(Desk, { rowActions: [{ label: 'Swap', input: Swap, run }] })],
  });
  await userEvent.click(await find('button', 'Swap'));
  const submit = within(await find('form', 'Swap')).getByRole('button', { name: 'Swap' });
  await userEvent.click(submit);
  await screen.findByText('This field is required.');
  expect(run).not.toHaveBeenCalled();

  await userEvent.type(await find('combobox', /Other desk/), 'Do');
  await userEvent.click(await find('option', 'Door'));
  await userEvent.click(submit);
  await waitFor(() => expect(screen.queryByRole('dialog')).toBeNull());
  expect(run.mock.calls).toMatchObject([
    [{ name: 'Corner' }, { input: { deskId: door!.id, isFinal: false } }],
  ]);
  expect(run.mock.calls[0]?.[1].input).toBeInstanceOf(Swap);
});
