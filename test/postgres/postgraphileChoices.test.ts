import { createPostGraphileDataSource } from 'entity-admin/postgraphile';
import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { attachBackend } from '../../src/model/connection.js';
import { displayNameOf } from '../../src/model/displayNameOf.js';
import { describe as infoOf } from '../../src/model/EntityInfo.js';
import { labelOf } from '../../src/model/labelOf.js';
import { Registry } from '../../src/model/Registry.js';
import { searchFieldsOf, searchFilter } from '../../src/model/search.js';
import { Access } from '../../src/security/Access.js';
import { formFieldsOf } from '../../src/state/form/formFields.js';
import { startPostGraphile } from '../postgraphile/startPostGraphile.js';
import { generateModels } from '../support/generateModels.js';

const sql = await readFile(new URL('../postgraphile/application.sql', import.meta.url), 'utf8');

describe.each([
  ['with its defaults', false],
  ['with simple names', true],
])("the models generated for an application's tables on PostGraphile %s", (_, isTuned) => {
  let server, project, source, detach, all;
  beforeAll(async () => {
    server = await startPostGraphile({ sql, isTuned });
    project = await generateModels(server.url);
    all = await project.load();
    source = createPostGraphileDataSource({ url: server.url });
    detach = attachBackend(source);
  });
  afterAll(async () => {
    detach();
    await Promise.all([server.close(), project.remove()]);
  });
  const newStaff = () => new all.Staff({ status: 'active', firstName: 'Ada', lastName: 'Byron' });
  const relationsOf = (model) => infoOf(model).relations.map(({ kind, label }) => `${kind} ${label}`);
  /** The labels as a picker loads them. */
  async function labelsOf(model) {
    const entity = infoOf(model);
    const { rows } = await source.list(entity, { select: labelOf(entity).selection });
    return rows.map((row) => displayNameOf(entity, row)).toSorted();
  }

  test('pass the type checker and the checks at start-up', async () => {
    expect(await project.typeErrors()).toBe('');
    expect(new Registry(all.models).find('SchemaMigration')).toBeUndefined();
  });

  test('leave secrets out with a note, and do not offer a create that needs one', () => {
    const asked = formFieldsOf(infoOf(all.Staff), 'create', { locked: [], hidden: [] }).map(
      ({ label }) => label,
    );
    expect(asked).toEqual([
      'Status',
      'First name',
      'Last name',
      'Avatar URL',
      'Reset password sent at',
      'Token type',
      'Secretary',
      'Labels',
      'Projects',
    ]);
    for (const name of [
      'Staff.password',
      'Staff.twoFactorSecret',
      'Staff.resetPasswordToken',
      'Account.passwordDigest',
    ])
      expect(project.notes).toContain(`${name} is left out: its name says that it is a secret.`);
    expect(project.notes).toContain('Session is left out: the name of its key says that it is a secret.');
    expect(project.notes).toContain('Account cannot be created here: it requires passwordDigest');
    expect(new Access(undefined).to(infoOf(all.Account)).rights).toMatchObject({
      create: false,
      update: true,
    });
  });

  test('set the time stamps that the ORM would', async () => {
    const before = Date.now();
    const staff = await newStaff().save();
    expect(Math.min(staff.createdAt, staff.updatedAt)).toBeGreaterThanOrEqual(before);
    await server.sql("update staff set created_at = '2020-01-01', updated_at = '2020-01-01'");
    await Object.assign(staff, { status: 'away' }).save();
    const stored = await all.Staff.fetchById(staff.id);
    expect(stored.createdAt).toEqual(new Date('2020-01-01T00:00Z'));
    expect(Number(stored.updatedAt)).toBeGreaterThanOrEqual(before);
  });

  test('make up keys that have no default, and name a row by its unique key', async () => {
    for (const name of ['Atlas', 'Zephyr']) {
      const { id } = await new all.Project({ name }).save();
      expect((await new all.Label({ name: 'Bug', projectId: id }).save()).updatedAt).toBeInstanceOf(Date);
    }
    expect(await labelsOf(all.Label)).toEqual(['Bug (Atlas)', 'Bug (Zephyr)']);
  });

  test('take a join table with time stamps for a many-to-many, and a log for none', async () => {
    expect(relationsOf(all.Project).toSorted()).toEqual([
      'hasMany Labels',
      'hasMany Visits',
      'manyToMany Accounts',
      'manyToMany Staff',
    ]);
    const staff = await newStaff().save();
    const { id } = await new all.Project({ name: 'Joined', staff: [staff] }).save();
    const label = await new all.Label({ name: 'Own', projectId: id, staff: [staff] }).save();
    expect(await all.Staff.fetchById(staff.id, { include: ['projects', 'labels'] })).toMatchObject({
      projects: [{ id }],
      labels: [{ id: label.id }],
    });
  });

  test('name and search a row by its description where it has no other text', async () => {
    await server.sql("insert into expenses (description) values ('Taxi to the airport'), ('Lunch')");
    const entity = infoOf(all.Expense);
    expect(await labelsOf(all.Expense)).toEqual(['Lunch', 'Taxi to the airport']);
    expect(await source.count(entity, { filter: searchFilter(searchFieldsOf(entity), 'airport') })).toBe(1);
  });

  test('do not name rows by what many of them share', async () => {
    await server.sql(`
      insert into orders (status, customer_name, order_no) values ('open', 'Kim', 'A1'), ('open', 'Kim', 'A2');
      insert into payments (method) values ('card'), ('card')`);
    expect(await labelsOf(all.Order)).toEqual(['A1', 'A2']);
    expect(await labelsOf(all.Payment)).toEqual(['Payment 1', 'Payment 2']);
  });

  test('have the labels that a person would write', () => {
    const entity = infoOf(all.Project);
    expect(infoOf(all.Staff).pluralLabel).toBe('Staff');
    expect(Object.values(entity.field('rating').options ?? {})).toEqual(['G', 'PG', 'PG-13', 'NC-17']);
    expect(Object.values(entity.field('currency').options ?? {})).toEqual(['EUR', 'GBP', 'YEN']);
  });

  test('leave a required tsvector to its trigger', async () => {
    await new all.Article({ title: 'Running dogs' }).save();
    expect(await server.sql('select fulltext from articles')).toEqual([{ fulltext: "'dog':2 'run':1" }]);
  });

  test('keep a reference called owner', async () => {
    const staff = await newStaff().save();
    const { id } = await new all.Gift({ ownerId: staff.id }).save();
    expect((await all.Gift.fetchById(id, { include: ['ownerStaff'] })).ownerStaff.id).toBe(staff.id);
  });
});
