import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { attachBackend } from '../../src/model/connection.js';
import { describe as infoOf } from '../../src/model/EntityInfo.js';
import { Registry } from '../../src/model/Registry.js';
import { searchFilter } from '../../src/model/search.js';
import { parseCondition } from '../../src/query/parseCondition.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';
import { generateModels } from '../support/generateModels.js';

const sql = await readFile(new URL('../postgraphile/workshop.sql', import.meta.url), 'utf8');

describe.each([
  ['with its defaults', false],
  ['with simple names and filters on relations', true],
])('generated models on PostGraphile %s', (_, isTuned) => {
  let server, project, source, detach;
  let Part, Depot, Shelf, Transfer, DepotPlan, Memo, models;
  beforeAll(async () => {
    server = await startPostGraphile({ sql, isTuned });
    project = await generateModels(server.url);
    ({ Part, Depot, Shelf, Transfer, DepotPlan, Memo, models } = await project.load());
    source = createPostGraphileDataSource({ url: server.url });
    detach = attachBackend(source);
  });
  afterAll(async () => {
    detach();
    await Promise.all([server.close(), project.remove()]);
  });
  const actAs = (user) => {
    const headers = { 'X-Role': 'entity_admin_clerk', 'X-User': user };
    onTestFinished(attachBackend(createPostGraphileDataSource({ url: server.url, headers })));
  };

  test('pass the type checker and the checks at start-up', async () => {
    expect(await project.typeErrors()).toBe('');
    expect(new Registry(models).entities.map(({ name }) => name)).toEqual([
      'Depot',
      'DepotPlan',
      'File',
      'Memo',
      'Part',
      'Shelf',
      'Transfer',
    ]);
  });

  test('have the types, rules and help of the columns', () => {
    const part = infoOf(Part);
    expect(
      Object.fromEntries(
        part.fields.filter((field) => !field.isSystem).map((field) => [field.name, field.typeName]),
      ),
    ).toEqual({
      name: 'string',
      finish: 'enum',
      grade: 'enum',
      sizes: 'json',
      stock: 'decimal',
      ownerValue: 'string',
      shout: 'string',
    });
    expect(part.field('name').constraints).toEqual({ required: true, unique: true });
    expect(part.field('name').crud).toMatchObject({
      help: `As it's printed on the "box".`,
      headerColumn: true,
      searchable: true,
    });
    expect(part.field('stock').constraints).toEqual({});
    expect(part.field('finish').options).toEqual({ MATT: 'Matt', HIGH_GLOSS: 'High gloss' });
    expect(part.field('shout').crud?.isReadonly).toBe(true);
    expect(infoOf(Depot).options).toMatchObject({ key: 'integer', keyField: 'depotNo', isKeyGiven: true });
    expect(infoOf(Transfer).options).toMatchObject({ key: 'text', isKeyGiven: false });
  });

  test('come with notes on what could not be mapped', () => {
    expect(project.notes).toContain('StockTotal is left out: it has no key.');
    expect(project.notes).toContain('Part.leadTime is left out: no field type holds Interval.');
  });

  test('read every field and relation of every table', async () => {
    for (const model of models) {
      const include = infoOf(model).relations.map(({ name }) => name);
      const table = infoOf(model).name.replace(/(?<=.)[A-Z]/g, '_$&');
      expect(await model.fetch({ include })).toHaveLength((await server.sql(`select from ${table}`)).length);
    }
  });

  test('load a page with its references and total in one request', async () => {
    await source.session();
    const before = server.requestCount();
    const select = { relations: { source: {}, target: { fields: ['name'] } } };
    const { rows, total } = await source.list(infoOf(Transfer), {
      select,
      withTotal: true,
      orderBy: [{ path: 'id' }],
    });
    expect(server.requestCount() - before).toBe(1);
    expect([total, rows.map((row) => [row.id, row.source.name, row.target.name])]).toEqual([
      2,
      [
        ['2', 'East', 'North'],
        ['9007199254740993', 'North', 'South'],
      ],
    ]);
  });

  test('tell two references to one table apart', async () => {
    const north = await Depot.fetchById(1, {
      include: ['transfersBySource', 'transfersByTarget', 'depotsByParent'],
    });
    expect(north.transfersBySource.map(({ id }) => id)).toEqual(['9007199254740993']);
    expect(north.transfersByTarget.map(({ id }) => id)).toEqual(['2']);
    expect(north.depotsByParent.map(({ name }) => name)).toEqual(['South', 'East']);
  });

  test('name the stamps that a table lacks, and read those that it has', async () => {
    const { absentFields } = await source.session();
    expect(absentFields(infoOf(Part))).toEqual(['modified', 'owner']);
    expect(absentFields(infoOf(Depot))).toEqual(['created', 'modified', 'owner']);
    expect((await Part.fetchById('50%')).created).toBeInstanceOf(Date);
  });

  test('create, change and delete by a text key that is not called id', async () => {
    const part = new Part({
      id: 'a/b 10%',
      name: 'Odd',
      sizes: [1, 2],
      finish: 'HIGH_GLOSS',
      ownerValue: 'Ada',
    });
    await part.save();
    expect([part.stock, part.shout]).toEqual(['0', 'ODD']);
    part.stock = '9007199254740993';
    await part.save();
    expect(await server.sql("select stock, sizes, finish, owner from part where code = 'a/b 10%'")).toEqual([
      { stock: '9007199254740993', sizes: [1, 2], finish: 'high gloss', owner: 'Ada' },
    ]);
    await part.delete();
    expect(await Part.count()).toBe(3);
  });

  test('create, change, move and delete by a composite key', async () => {
    const columns = infoOf(Shelf).relations.map(({ field }) => field.name);
    expect(columns).toEqual(['depotNo', 'partCode']);
    const shelf = await new Shelf({ depotNo: 3, partCode: 'part 1/2', amount: 1 }).save();
    expect(shelf.id).toBe('[3,"part 1/2"]');
    Object.assign(shelf, { amount: 2, depotNo: 2 });
    await shelf.save();
    expect((await Shelf.fetchById('[2,"part 1/2"]')).amount).toBe(2);
    await shelf.delete();
    expect(await Shelf.count()).toBe(3);
  });

  test('create a row whose key is its reference', async () => {
    const plan = await new DepotPlan({ depotId: 2, floors: 3 }).save();
    expect((await DepotPlan.fetchById(plan.id, { include: ['depot'] })).depot.name).toBe('South');
  });

  test('search every kind of text field and key without an error', async () => {
    const idsFound = async (model, text) => {
      const fields = infoOf(model).fields.filter(
        ({ comparesAs, name }) => comparesAs === 'text' && name !== 'owner',
      );
      return (await source.list(infoOf(model), { filter: searchFilter(fields, text) })).rows.map(
        ({ id }) => id,
      );
    };
    expect(await idsFound(Part, 'HALF')).toEqual(['part 1/2']);
    expect(await idsFound(Transfer, 'half')).toEqual([]);
    expect(await idsFound(Transfer, '2')).toEqual(['2']);
  });

  test('find nothing for an id that no row can have', async () => {
    for (const id of ['x', '[1]', '["x","y"]', '[null,null]'])
      expect(await Shelf.fetchById(id)).toBeUndefined();
    for (const id of ['x', '1e3', '99999999999999999999'])
      expect(await Transfer.fetchById(id)).toBeUndefined();
  });

  test('show a taken key and a failed check as refusals', async () => {
    await expect(source.create(infoOf(Depot), [{ id: 1 }])).rejects.toMatchObject({
      code: 'VALIDATION',
      fields: { id: ['Another record already has this value.'] },
    });
    await expect(source.update(infoOf(Part), [{ id: '500', stock: '-1' }])).rejects.toMatchObject({
      code: 'VALIDATION',
      message: expect.stringContaining('part_stock_check'),
    });
  });

  test('say what blocks a delete, and how much of a batch was done', async () => {
    await source.create(infoOf(Part), [{ id: 'spare', name: 'Spare' }]);
    await expect(source.delete(infoOf(Part), ['spare', '50%'])).rejects.toMatchObject({
      code: 'CONFLICT',
      index: 1,
      message: expect.stringMatching(/still used by "Shelf".* 1 of the 2 rows had been deleted/),
    });
  });

  test('write more rows than fit in one request', async () => {
    const rows = Array.from({ length: 250 }, (_, at) => ({ id: 1000 + at, name: '名'.repeat(300) }));
    const created = await source.create(infoOf(Depot), rows);
    expect(created.map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
    await source.delete(
      infoOf(Depot),
      created.map(({ id }) => id),
    );
    expect(await Depot.count()).toBe(3);
  });

  test('refuse a filter that matches too many related rows, unless the server joins them', async () => {
    await server.sql("insert into depot select n, 'Bulk' from generate_series(10000, 15000) n");
    onTestFinished(() => server.sql('delete from depot where depot_no >= 10000'));
    const filter = parseCondition(infoOf(Transfer), { source: { name: 'Bulk' } });
    const outcome = await source
      .count(infoOf(Transfer), { filter })
      .catch(({ code, message }) => `${code}: ${message}`);
    expect(String(outcome)).toMatch(isTuned ? /^0$/ : /^LIMIT_EXCEEDED: .*connectionFilterRelations/);
  });

  test('see and change only what row-level security allows', async () => {
    actAs('ada');
    const [mine, shared, ...others] = await Memo.fetch();
    expect([mine.body, shared.body, others]).toEqual(['mine', 'shared', []]);
    mine.body = 'still mine';
    await mine.save();
    shared.body = 'taken';
    await expect(shared.save()).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(shared.delete()).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(new Memo({ author: 'bob' }).save()).rejects.toMatchObject({
      code: 'FORBIDDEN',
      message: expect.stringContaining('row-level security'),
    });
    await expect(new Memo({ id: 3 }).delete()).rejects.toMatchObject({ code: 'NOT_FOUND' });
    expect(await server.sql('select body from memo order by id')).toEqual([
      { body: 'still mine' },
      { body: 'shared' },
      { body: 'secret' },
    ]);
  });

  test('are refused where the role has no privilege', async () => {
    actAs('ada');
    await expect(Depot.fetch()).rejects.toMatchObject({ code: 'FORBIDDEN' });
    await expect(new Part({ id: 'new', name: 'New' }).save()).rejects.toMatchObject({ code: 'FORBIDDEN' });
  });
});

test('a server with classic ids, plain lists and filters on indexed columns only is read as far as it goes', async () => {
  const options = {
    classicIds: true,
    simpleCollections: 'both',
    ignoreIndexes: false,
    graphileBuildOptions: { hideIndexWarnings: true },
  };
  const more =
    "create index on transfer (source_id); comment on column transfer.source_id is '@omit filter';";
  const server = await startPostGraphile({ sql: sql + more, options });
  const project = await generateModels(server.url);
  onTestFinished(async () => {
    await Promise.all([server.close(), project.remove()]);
  });
  onTestFinished(attachBackend(createPostGraphileDataSource({ url: server.url })));
  const { Depot, Memo } = await project.load();

  expect(project.notes).toContain(
    'Depot lists no rows of Transfer: the server cannot filter them by sourceId.',
  );
  expect(project.notes).toContain('allStockTotals is left out');
  expect(project.notes).not.toMatch(/List is left out/);
  const include = infoOf(Depot).relations.map(({ name }) => name);
  expect((await Depot.fetchById(1, { include })).shelves).toHaveLength(2);
  const [first] = await Memo.fetch({ orderBy: [{ path: 'body' }] });
  await Object.assign(first, { body: 'changed' }).save();
  expect(await server.sql("select id from memo where body = 'changed'")).toEqual([{ id: 1 }]);
  await expect(Memo.count({ where: { body: 'x' } })).rejects.toThrow('The column may need an index.');
});
