import { attribute, belongsTo, entity, Model, Validators } from 'entity-admin/model';
import { expect, test } from 'vitest';
import { startCast } from '../security/cast/startCast.js';

let count = 0;
const checked: unknown[] = [];

@entity('Ticket')
class Ticket extends Model {
  static acls = [
    {
      isVisitorAcl: true,
      read: true,
      create: true,
      checkCreate: (_: unknown, changes: { after?: Ticket }[]) =>
        checked.push(...changes.map(({ after }) => after?.getDisplayName())) > 0,
    },
  ];

  @attribute({ type: 'integer' }) number = ++count;

  @Validators.Custom('isNumbered', (_: unknown, { number }: Ticket) =>
    number > 0 ? null : 'It has no number.',
  )
  @attribute()
  subject?: string;

  @belongsTo(() => Ticket) earlierId?: string;

  override getDisplayName() {
    return `#${this.number} ${this.subject}`;
  }
}

const app = await startCast({ models: [Ticket] });

test('a default that counts has no gaps from validators, checks, batches, labels or an import', async () => {
  const { id } = await app.add(Ticket, { subject: 'first' });
  expect(await app.visitor.create(Ticket, { subject: 'a', earlierId: id }, { subject: 'b' })).toBe('done');
  expect(await (await app.visitor.fetch('/api/entity/Ticket/export')).text()).toContain('#1 first');
  expect(await app.visitor.create(Ticket, { subject: 'c' })).toBe('done');
  await app.visitor.import(Ticket, [{ subject: 'd' }]);
  expect(checked).toEqual(['#2 a', '#3 b', '#4 c', '#5 d']);
  expect(await app.visitor.column(Ticket, 'number', 'orderBy: [{ path: "number" }]')).toEqual([
    1, 2, 3, 4, 5,
  ]);
});
