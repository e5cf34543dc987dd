import { attribute, entity, Model } from 'entity-admin/model';
import { expect, onTestFinished, test } from 'vitest';
import { createDataSource } from '../../src/data/createDataSource.js';
import { describe as infoOf } from '../../src/model/EntityInfo.js';
import { OPEN } from '../fixtures/companies.js';
import { startStrippedServer } from '../support/startStrippedServer.js';

@entity('Ledger')
class Ledger extends Model {
  static acls = OPEN;
  @attribute() name?: string;
  @attribute({ type: 'decimal' }) amount?: string;
}

test('an update on a C#Bot server does not send back a decimal that reading has rounded', async () => {
  const server = await startStrippedServer({ models: [Ledger] }, { isClassic: true, hasBareDecimals: true });
  onTestFinished(() => server.close());
  const source = createDataSource({ url: `${server.url}/api` });
  const [short, long] = await server.system.create(Ledger, [
    { amount: '12.5' },
    { amount: '12345678901234.5678' },
  ]);
  const update = (row) => source.update(infoOf(Ledger), [row]);
  const stored = async () =>
    (await server.system.get(Ledger, { orderBy: [{ path: 'amount' }] })).map(({ amount }) => amount);

  await update({ id: short.id, name: 'Changed' });
  await expect(update({ id: long.id, name: 'Changed' })).rejects.toThrow('without rounding "amount"');
  expect(await stored()).toEqual(['12.5', '12345678901234.5678']);
  await update({ id: long.id, amount: '12345678901234.5679' });
  expect(await stored()).toEqual(['12.5', '12345678901234.5679']);
});
