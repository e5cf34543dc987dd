import BetterSqlite from 'better-sqlite3';
import { existsSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { modelsOfDatabase } from '../../src/cli/generate.js';
import { Registry } from '../../src/model/Registry.js';
import { Access } from '../../src/security/Access.js';
import { createShapes } from '../fixtures/shapes/createShapes.js';
import { createDatabase, isPostgres, runOnPostgres } from '../support/createDatabase.js';
import { freePort } from '../support/freePort.js';
import { createProject, generateModels, runCli } from '../support/generateModels.js';
import { startServer } from '../support/startServer.js';

const shapes = await createShapes();
const project = await generateModels(shapes.url);
const generated = await project.load();
const registry = new Registry(generated.models);
afterAll(async () => {
  await project.remove();
  await shapes.drop();
});

const entity = (name: string) => registry.of(generated[name]);
const field = (path: string) => entity(path.split('.')[0]!).field(path.split('.')[1]!);
const namesOf = (list: readonly { name: string }[]) => list.map(({ name }) => name);

async function execute(url: string, sql: string): Promise<void> {
  if (isPostgres) await runOnPostgres(url, sql);
  else new BetterSqlite(url).exec(sql).close();
}

async function databaseWith(sql: string): Promise<string> {
  const database = await createDatabase();
  onTestFinished(() => database.drop());
  await execute(database.url, sql);
  return database.url;
}

/** The models of some tables, by class name, with the notes. */
async function modelsFor(sql: string) {
  const made = await generateModels(await databaseWith(sql));
  onTestFinished(made.remove);
  const { models } = await made.load();
  return { ...made, registry: new Registry(models) };
}

describe('the models for a database of every shape', () => {
  test('pass the type checker', async () => {
    expect(await project.typeErrors()).toBe('');
  });

  test('list the tables, then the views, then those who sign in', () => {
    const onlyHere = (...names: string[]) => (isPostgres ? names : []);
    expect(
      registry.entities.filter((each) => !registry.isJoin(each)).map((each) => each.pluralLabel),
    ).toEqual([
      'API clients',
      'Articles',
      'Comments',
      'Countries',
      'Green houses',
      'Nursery suppliers',
      'Orders',

      'Order lines',
      'Payments',
      'Plants',
      'Profiles',
      'Returns',
      'Roles',
      'Sensor logs',
      'Tags',
      'Users',
      ...onlyHere('Wholesale orders'),
      'Hardy plants',
      ...onlyHere('Plants by country'),
      'Sales by plant',
      'Admin users',
    ]);
    expect(entity('AdminUser')).toMatchObject({ isUser: true, options: {} });
  });

  test.each([
    ['Plant', { table: 'plant', key: 'integer', columns: { id: 'plant_id', modified: 'last_update' } }],
    ['Country', { table: 'country', key: 'text', columns: { id: 'code' } }],
    ['Tag', { table: 'Tag', key: 'text', isKeyGiven: false }],
    ['Order', { table: 'orders' }],
    ['OrderLine', { table: 'order_lines', key: 'text', keyField: ['orderId', 'lineNo'], isKeyGiven: false }],
    ['Profile', { table: 'profiles', key: 'bigint', keyField: 'userId', isKeyGiven: false }],
    ['Payment', { table: 'payments', key: 'integer', columns: { id: 'payment_id' } }],
    ['GreenHouse', { table: 'Green House', key: 'integer', isKeyGiven: true, columns: { id: 'House No' } }],
    ['HardyPlant', { table: 'hardy_plants', key: 'text', keyField: [], isKeyGiven: false }],
    [
      'User',
      {
        table: 'users',
        key: 'bigint',
        columns: { created: 'created_at', modified: 'updated_at', _version: 'lock_version' },
      },
    ],
  ])('find the key and the stamps of %s', (name, options) => {
    expect(entity(name).options).toEqual({ name, label: expect.any(String), ...options });
  });

  test('take types, limits and defaults from the columns', () => {
    expect(field('Plant.sku').constraints).toEqual({ required: true, unique: true, maxLength: 12 });
    expect(field('Plant.humidity').constraints).toMatchObject({ min: 0, max: 100 });
    expect(field('Plant.light').options).toEqual({ sun: 'Sun', 'half shade': 'Half shade', shade: 'Shade' });
    expect(field('Plant.grossPrice').crud?.isReadonly).toBe(true);
    expect(field('Plant.colours').typeName).toBe(isPostgres ? 'list' : 'json');
    expect(field('Plant.photo').typeName).toBe('bytes');
    expect(field('Payment.paidAt').typeName).toBe('datetime');
    expect(field('Order.number').constraints).toEqual({ unique: true });
    expect(new generated.Plant()).toMatchObject({
      light: 'sun',
      isHardy: true,
      price: expect.stringMatching(/^9\.90?$/),
    });
    expect(new generated.Order()).toMatchObject({
      status: 'new',
      placedAt: expect.any(Date),
      number: undefined,
    });
  });

  test('keep empty text in a column that has it in place of null', () => {
    const supplier = new generated.NurserySupplier({ notes: 'Closed in August.' });
    supplier.notes = undefined;
    field('NurserySupplier.notes').crud?.onAfterChange?.(supplier);
    expect(supplier.notes).toBe('');
    expect(field('NurserySupplier.notes').constraints.required).toBeUndefined();
    expect(field('NurserySupplier.name').constraints.required).toBe(true);
  });

  test('give a column of any name a field, and keep that name as its label', () => {
    const own = entity('GreenHouse').fields.filter(({ isSystem }) => !isSystem);
    expect(own.map(({ name, label }) => `${name}: ${label}`)).toEqual([
      'name: Name',
      'greenHouseId: ID',
      'grosseM2: Größe (m²)',
      'sayHi: Say "hi"',
      "its: It's",
      'column: 温度',
      'column2ndDoor: 2nd door',
      'greenHouseOwner: Owner',
      'greenHouseCreated: Created',
      'greenHouseSave: Save',
    ]);
  });

  test('follow foreign keys and the join tables of Prisma, Rails and Django', () => {
    expect(field('OrderLine.orderId').reference?.onDelete).toBe('cascade');
    expect(field('Plant.originCode').reference).toMatchObject({ name: 'origin', onDelete: 'setNull' });
    for (const [name, list] of [
      ['Article', 'tags'],
      ['User', 'roles'],
      ['NurserySupplier', 'plants'],
    ] as const)
      expect(entity(name).relation(list).kind).toBe('manyToMany');
  });

  test('propose a reference for a user_id, and none for a polymorphic pair', () => {
    expect(field('Comment.userId').reference?.target.name).toBe('User');
    expect(field('Comment.commentableId').reference).toBeUndefined();
    expect(project.notes).toContain('comments.user_id has no foreign key, and is taken to refer to users.');
  });

  test('name rows, and choose what a list shows and searches', () => {
    const order = new generated.Order({ number: 'O-7' });
    expect(new generated.Payment({ id: 3, order }).getDisplayName()).toBe('Payment 3 (O-7)');
    const { fields } = entity('Plant');
    expect(namesOf(fields.filter(({ crud }) => crud?.headerColumn))).toEqual(
      'name sku price light originCode'.split(' '),
    );
    expect(namesOf(fields.filter(({ crud }) => crud?.searchable))).toEqual(['name', 'sku']);
  });

  test('are open to the group Admin alone, as far as a row can be written', () => {
    const actionsOf = (name: string, groups?: string[]) =>
      (['read', 'create', 'update', 'delete'] as const).filter(
        (action) => new Access(groups && { id: 'someone', groups }).to(entity(name)).rights[action],
      );
    expect(actionsOf('Plant', ['Admin'])).toEqual(['read', 'create', 'update', 'delete']);
    expect(actionsOf('ApiClient', ['Admin'])).toEqual(['read', 'update', 'delete']);
    expect(actionsOf('SalesByPlant', ['Admin'])).toEqual(['read']);
    for (const name of namesOf(registry.entities))
      expect([...actionsOf(name, ['Staff']), ...actionsOf(name)]).toEqual([]);
  });

  test('come with a note on everything that is left out', () => {
    expect(entity('User').findField('passwordDigest')).toBeUndefined();
    const notes = [
      'users.password_digest is left out: its name says that it is a secret.',
      'api_clients cannot be created here: it requires secret_hash, which is left out.',
      '_prisma_migrations is left out: it keeps track of migrations.',
      'The foreign key on returns (order_id, line_no) gives no reference',
      'deleting a row here removes it for good',
      ...(isPostgres
        ? [
            'Partitions, such as payments_2024, are left out',
            'plant.search is left out',
            'sensor_log can only be read',
          ]
        : [
            'plant_search is left out',
            'old_stock is left out',
            "sensor_log has no primary key, so it goes by SQLite's rowid",
          ]),
    ];
    for (const note of notes) expect(project.notes).toContain(note);
  });
});

test('the models run on the server, whose own tables then change nothing in them', async () => {
  const app = await startServer({ models: generated.models, database: shapes.url });
  onTestFinished(() => app.close());
  for (const { name, modelClass, isUser } of registry.entities)
    expect([name, (await app.system.get(modelClass)).length > 0]).toEqual([name, !isUser]);

  const { User, RolesUser } = generated;
  const links = await app.system.count(RolesUser);
  const values = { email: 'lea@example.com', firstName: 'Lea', lastName: 'Roth', roles: [{ id: 1 }] };
  const [lea] = await app.system.create(User, [values]);
  expect(await app.system.count(RolesUser)).toBe(links + 1);
  await app.system.delete(User, [lea!.id]);
  expect(await app.system.count(RolesUser)).toBe(links);

  const again = await runCli('generate', shapes.url, '--out', project.out, '--check');
  expect(again).toMatchObject({ code: 0, errors: project.notes });
});

test.runIf(isPostgres)(
  'an array that refuses null may be empty, and one of two dimensions is JSON',
  async () => {
    const made = await modelsFor(
      "create table beds (id serial primary key, tags text[] not null default '{}', sizes integer[] not null, grid integer[][])",
    );
    const bed = made.registry.find('Bed')!;
    expect(new bed.modelClass()).toMatchObject({ tags: [], sizes: [] });
    expect(await new bed.modelClass().validate()).toBe(true);
    expect(bed.field('grid').typeName).toBe('json');
  },
);

test('names that clash, are too long or look like code give models that compile', async () => {
  const long = 'very_long_name_'.repeat(4);
  const made = await modelsFor(`
    create table "user" (id integer primary key);
    create table users (id integer primary key);
    create table admin_users (id integer primary key);
    create table model (id integer primary key, "constructor" text, "__proto__" text, "a b" text, a_b text, "or" text);
    create table "商品" (id integer primary key);
    create table "注文" (id integer primary key);
    create table "a.b" (id integer primary key, "*/ ' \${x}\n" text default '\\'' \${x}',
      kind text check (kind in ('__proto__', 'a''b', '1')));
    create table ${long}a (id integer primary key, ${long}x integer references users, ${long}y integer references users);
    create table ${long}b (id integer primary key);`);
  expect(await made.typeErrors()).toBe('');
  expect(made.registry.entities).toHaveLength(10);
  expect(made.registry.entities.at(-1)).toMatchObject({ name: 'AdminAccount', isUser: true });
  const odd = made.registry.find('AB')!;
  expect(odd.options.table).toBe('"a.b"');
  expect(Object.keys(odd.field('kind').options ?? {})).toEqual(['1', '__proto__', "a'b"]);
  expect(new odd.modelClass()).toMatchObject({ x: "\\' ${x}" });
});

test('a reference is proposed only where the name is plain and the type fits', async () => {
  const { plan } = await modelsOfDatabase(
    await databaseWith(`
      create table people (id integer primary key);
      create table users (id integer primary key);
      create table categories (id integer primary key, parent_id integer, category_id integer);
      create table posts (id integer primary key, author_id bigint, person_id integer, "mainCategoryId" integer,
        user_id text, stripe_user_id integer, category_id integer, category_type text);`),
  );
  const references = plan.entities.flatMap(({ name, members }) =>
    members.flatMap((member) =>
      member.kind === 'belongsTo' ? `${name}.${member.name} ${member.target}` : [],
    ),
  );
  expect(references).toEqual([
    'Category.parentId Category',
    'Post.authorId User',
    'Post.personId Person',
    'Post.mainCategoryId Category',
  ]);
});

test('--check notices a new column, and a run keeps a region that is on', async () => {
  const url = await databaseWith('create table pots (id integer primary key, name text)');
  const made = await generateModels(url);
  onTestFinished(made.remove);
  const path = join(made.out, 'Pot.ts');
  const text = await readFile(path, 'utf8');
  await writeFile(path, text.replace('[Field name] off', '[Field name] on').replace("'Name'", "'Called'"));
  const run = (...args: string[]) => runCli('generate', url, '--out', made.out, ...args);
  expect((await run('--check')).code).toBe(0);
  await execute(url, 'alter table pots add litres integer');
  expect((await run('--check')).code).toBe(1);
  expect((await run()).out).toContain('serve <database> --models');
  expect(await readFile(path, 'utf8')).toMatch(/'Called'[^]*litres\?: number/);
});

describe('a database that cannot be read', () => {
  async function refusalOf(source: string): Promise<string> {
    const { out, remove } = await createProject();
    onTestFinished(remove);
    const { code, errors } = await runCli('generate', source, '--out', out);
    expect([code, existsSync(out)]).toEqual([2, false]);
    return errors;
  }

  test('is refused if it has no tables', async () => {
    const url = await databaseWith('create table schema_migrations (version text primary key)');
    expect(await refusalOf(url)).toMatch(/no tables[^]*schema_migrations is left out/);
  });

  test('is refused without its password being repeated', async () => {
    const host = `127.0.0.1:${await freePort()}`;
    for (const [source, reason] of [
      [`postgres://ann:hunter2@${host}/shop`, 'ECONNREFUSED'],
      [`postgres://ann:hunter2#@${host}/shop`, 'not valid'],
      [`mysql://ann:hunter2@${host}/shop`, 'mysql:// database is not supported'],
      ['host=127.0.0.1 password = hunter2', 'Give a postgres:// URL'],
    ] as const) {
      const errors = await refusalOf(source);
      expect(errors).toContain(reason);
      expect(errors).not.toContain('hunter2');
    }
  });

  test.runIf(!isPostgres)('is neither created nor changed', async () => {
    const url = await databaseWith('create table pots (id integer primary key)');
    const before = await readFile(url);
    await modelsOfDatabase(url);
    expect(await refusalOf(`${url}.missing`)).toContain('There is no file');
    expect(await readdir(dirname(url))).toEqual(['test.sqlite']);
    expect(before.equals(await readFile(url))).toBe(true);
    await writeFile(url, before.subarray(0, 40));
    expect(await refusalOf(url)).toContain(`Cannot read ${url}`);
  });
});
