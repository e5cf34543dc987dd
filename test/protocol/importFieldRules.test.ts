import { readCsv } from 'entity-admin/csv';
import { attribute, belongsTo, entity, Model, Validators } from 'entity-admin/model';
import { afterAll, expect, test } from 'vitest';
import { describe } from '../../src/model/EntityInfo.js';
import { Registry } from '../../src/model/Registry.js';
import { matchChoicesOf } from '../../src/state/sheets/importChoices.js';
import { recordsOf } from '../fixtures/sheets/recordsOf.js';
import { startServer } from '../support/startServer.js';

abstract class Open extends Model {
  static acls = [{ isVisitorAcl: true, read: true, create: true, update: true }];
}

@entity('Firm')
class Firm extends Open {
  @attribute() name?: string;
}

@entity('Agent')
class Agent extends Open {
  @attribute() name?: string;
  @belongsTo(() => Firm) firmId?: string;
}

@entity('Deal')
class Deal extends Open {
  @Validators.Unique({ within: ['firmId'] }) @attribute() code?: string;
  @belongsTo(() => Agent, { where: (deal) => ({ firmId: deal.firmId }) }) agentId?: string;
  @belongsTo(() => Firm) firmId?: string;
  @attribute() status?: string;
  @Validators.Required() @attribute({ when: { status: 'SHIPPED' } }) carrier?: string;
}

const models = [Firm, Agent, Deal];
const app = await startServer({ models });
afterAll(() => app.close());
const firms = await app.system.create(Firm, [{ name: 'Acme' }, { name: 'Zenith' }, { name: 'Other' }]);
const agents = await app.system.create(
  Agent,
  firms.slice(0, 2).map(({ id }) => ({ name: 'Kim', firmId: id })),
);

async function importCsv(text: string, matchBy = ['id']) {
  const response = await app.visitor.fetch('/api/entity/Deal/import', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ records: await recordsOf(Deal, text), matchBy, skipBadRows: true }),
  });
  const lines = (await response.text())
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return { ...lines.at(-1).result, problems: lines.flatMap(({ problems = [] }) => problems) };
}

test('a label that several records have means the one that where allows', async () => {
  const result = await importCsv('code,agent,firm\nk1,Kim,Acme\nk2,Kim,Zenith\nk3,Kim,Other');
  expect(result).toMatchObject({
    created: 2,
    problems: [{ line: 4, field: 'agent', key: 'problem.notAllowed' }],
  });
  const deals = await app.system.get(Deal, {
    where: { code: { startsWith: 'k' } },
    orderBy: [{ path: 'code' }],
  });
  expect(deals.map(({ agentId }) => agentId)).toEqual(agents.map(({ id }) => id));
});

test('the stored row says what the file leaves out of where', async () => {
  const [{ id }] = await app.system.create(Deal, [{ firmId: firms[1].id }]);
  expect(await importCsv(`id,agent\n${id},Kim`)).toMatchObject({ updated: 1 });
  expect(await app.system.get(Deal, { where: { id } })).toMatchObject([{ agentId: agents[1].id }]);
});

test('rows are matched by a field and those that it is unique within, empty ones too', async () => {
  const [choice] = matchChoicesOf(new Registry(models), describe(Deal), ['code', 'firm', 'status']);
  const matchBy = choice.map(({ name }) => name);
  const file = 'code,firm,status\nm,Acme,A\nm,Zenith,A\nm,,A';
  expect(await importCsv(file, matchBy)).toMatchObject({ created: 3 });
  expect(await importCsv(file.replaceAll(',A\n', ',B\n'), matchBy)).toMatchObject({
    updated: 2,
    unchanged: 1,
    bad: 0,
  });
});

test('import and readCsv validate a field on the same lines', async () => {
  const file = 'status,carrier\nOPEN,\nSHIPPED,\nSHIPPED,Post';
  expect((await readCsv(Deal, file)).problems).toMatchObject([{ line: 3, column: 'carrier' }]);
  expect(await importCsv(file)).toMatchObject({ created: 2, problems: [{ line: 3, field: 'carrier' }] });
});
