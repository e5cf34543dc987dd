import { attribute, entity, Model } from 'entity-admin/model';
import { hooks } from 'entity-admin/server';
import { afterAll, expect, test } from 'vitest';
import { existingDatabase } from '../../support/existingDatabase.js';

class Stocked extends Model {
  static actions = { refill: { label: 'Refill', when: { amount: 0 } } };
  static acls = [{ isVisitorAcl: true, read: true, actions: { refill: true } }];
  @attribute({ type: 'integer' }) aisle?: number;
  @attribute() shelf?: string;
  @attribute({ type: 'integer' }) amount?: number;
}
@entity('Bin', 'Bin', { table: 'bin', keyField: ['aisle', 'shelf'] })
class Bin extends Stocked {}
@entity('EmptyBin', 'Empty bin', { table: 'empty_bin', keyField: ['aisle', 'shelf'] })
class EmptyBin extends Stocked {}

const db = await existingDatabase(
  `create table bin (aisle integer, shelf text, amount integer, primary key (aisle, shelf));
   insert into bin values (1, 'a', 0), (1, 'b', 0);
   create view empty_bin as select * from bin where amount = 0;`,
  afterAll,
);
const app = await db.start([Bin, EmptyBin], {
  hooks: [Bin, EmptyBin].map((model) => hooks(model, { actions: { refill: (bin) => (bin.amount = 10) } })),
});

test('an action runs on a row whose key has several columns', async () => {
  const [bin] = await app.system.get(Bin, { where: { shelf: 'a' } });
  expect(await app.server.as(null).run(Bin, 'refill', [bin!.id])).toMatchObject([{ amount: 10 }]);
  expect(await db.column('select amount from bin order by shelf')).toEqual([10, 0]);
});

test('a view offers no action and refuses one, as its rows cannot be locked', async () => {
  const { emptyBins } = await app.visitor.data('{ emptyBins { id _can { actions } } }');
  expect(emptyBins[0]._can.actions).toEqual([]);
  await expect(app.system.run(EmptyBin, 'refill', [emptyBins[0].id])).rejects.toThrow('can only be read');
});
