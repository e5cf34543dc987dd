import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createDataSource } from '../../src/data/createDataSource.js';
import { withEstimatedRights } from '../../src/data/withEstimatedRights.js';
import { attachBackend } from '../../src/model/connection.js';
import { describe as infoOf } from '../../src/model/EntityInfo.js';
import { equal } from '../../src/query/filter.js';
import { Access } from '../../src/security/Access.js';
import { ada, bob, Case, models, Person, seedOffice, Step } from '../fixtures/office/models.js';
import { startStrippedServer } from '../support/startStrippedServer.js';

const servers = [
  ['without our additions', await startStrippedServer({ models }), []],
  ["with C#Bot's habits", await startStrippedServer({ models }, { isClassic: true }), ['owner', 'groups']],
] as const;
for (const [, { system }] of servers) await seedOffice(system);
afterAll(() => Promise.all(servers.map(([, server]) => server.close())));

const cases = infoOf(Case);

describe.each(servers)('a server %s', (_, server, absent) => {
  const url = `${server.url}/api`;

  /** Wired as the screens wire it. */
  async function signedIn(credentials) {
    const source = createDataSource({ url, models });
    const session = await source.signIn(credentials);
    const groups = session.user?.groups.map((group) => group['name']) ?? [];
    const access = new Access({ ...session.user, groups });
    const estimating = withEstimatedRights(source, () => access);
    onTestFinished(attachBackend(estimating));
    return { session, source: estimating };
  }

  test('is found out, and its session says what it lacks', async () => {
    const { session } = await signedIn(bob);
    expect(session).toMatchObject({
      user: { email: bob.username, teamId: 1, groups: [{ name: 'Staff' }] },
      userEntity: 'PersonEntity',
      lacks: expect.arrayContaining(['watch', 'history', 'permissions', 'bulk']),
    });
    expect(session.rights).toBeUndefined();
    expect(session.absentFields?.(infoOf(Person))).toEqual(absent);
  });

  test('is not asked for our additions once the dialect is told', async () => {
    server.operations.length = 0;
    const source = createDataSource({ url, dialect: 'csharpbot' });
    expect((await source.session()).user).toBeUndefined();
    await source.list(cases, { select: { withRights: true } });
    expect(server.operations.filter((text) => !text.includes('__schema'))).toEqual([
      expect.not.stringMatching(/\b_[a-z]/),
    ]);
  });

  test('gets rights for each row from the ACLs, also where a rule reads what was not selected', async () => {
    const { source } = await signedIn(bob);
    const list = async (model, path) =>
      (
        await source.list(infoOf(model), {
          orderBy: [{ path }],
          take: 2,
          select: { fields: [path], withRights: true },
        })
      ).rows;
    expect(await list(Case, 'title')).toMatchObject([
      { title: 'Ours', _can: { update: true, delete: false, readOnlyFields: ['fee'] } },
      { title: 'Theirs', _can: { update: false } },
    ]);
    expect(await list(Step, 'name')).toMatchObject([
      { name: 'Our step', _can: { delete: true } },
      { name: 'Their step', _can: { delete: false } },
    ]);
  });

  test('has its dates read as UTC in any zone, and keeps untouched values through a save', async () => {
    vi.stubEnv('TZ', 'Pacific/Auckland');
    onTestFinished(() => void vi.unstubAllEnvs());
    await signedIn(bob);
    const [ours] = await Case.fetch({ where: { title: 'Ours' } });
    expect(ours.opened).toEqual(new Date('2021-03-14T23:30:00Z'));
    Object.assign(ours, { due: '2021-03-14', callAt: '09:30:00' });
    await ours.save();
    expect([ours.due, ours.callAt]).toEqual(['2021-03-14', '09:30:00']);
    expect(await server.system.get(Case, { where: { id: ours.id } })).toMatchObject([
      {
        due: '2021-03-14',
        callAt: '09:30:00',
        opened: new Date('2021-03-14T23:30:00Z'),
        fee: '10.5',
        teamId: 1,
      },
    ]);
  });

  test("takes two people's edits of one row without a conflict", async () => {
    await signedIn(ada);
    const { id } = await new Case({ title: 'Twice' }).save();
    const [first, second] = [await Case.fetchById(id), await Case.fetchById(id)];
    await Object.assign(first, { hours: 1 }).save();
    await Object.assign(second, { story: 'Later' }).save();
    expect(await server.system.get(Case, { where: { id } })).toMatchObject([{ hours: 1, story: 'Later' }]);
  });

  test('keeps a file when another field is saved', async () => {
    const { source } = await signedIn(ada);
    const model = await new Case({ title: 'With file', scanId: new File(['scan'], 'scan.txt') }).save();
    await Object.assign(model, { hours: 2 }).save();
    const [row] = (await source.list(cases, { filter: equal('id', model.id) })).rows;
    expect(await (await source.files?.content(row.scanId as string))?.text()).toBe('scan');
    expect(await source.files?.details(row.scanId as string)).toMatchObject({ name: 'scan.txt', size: 4 });
  });

  test('creates a user', async () => {
    await signedIn(ada);
    await new Person({ email: 'cy@example.com', password: 'long-enough' }).save();
    expect(
      (await signedIn({ username: 'cy@example.com', password: 'long-enough' })).session.user?.email,
    ).toBe('cy@example.com');
  });

  test('has the reason of a refusal read from its HTTP 400', async () => {
    await signedIn(bob);
    const [theirs] = await Case.fetch({ where: { title: 'Theirs' } });
    await expect(Object.assign(theirs, { hours: 1 }).save()).rejects.toMatchObject({
      code: 'FORBIDDEN',
      message: expect.stringContaining('Case'),
    });
  });

  test('is never asked for a socket', async () => {
    const socket = vi.fn<() => void>();
    vi.stubGlobal('WebSocket', socket);
    onTestFinished(() => void vi.unstubAllGlobals());
    const { source } = await signedIn(bob);
    onTestFinished(source.watch?.(cases, [], () => undefined));
    await source.count(cases, {});
    await vi.dynamicImportSettled();
    expect(socket).not.toHaveBeenCalled();
  });
});
