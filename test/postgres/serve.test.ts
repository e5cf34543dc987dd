import { randomBytes } from 'node:crypto';
import { expect, inject, onTestFinished, test } from 'vitest';
import { serve } from '../../src/cli/serve/serve.js';
import { createDatabase, runOnPostgres } from '../support/createDatabase.js';
import { runCli } from '../support/generateModels.js';

test('a role that may only read gets a read-only admin, and with --write a refusal that says so', async () => {
  const [database, role] = [await createDatabase(), `reader_${randomBytes(8).toString('hex')}`];
  onTestFinished(async () => {
    await database.drop();
    await runOnPostgres(inject('postgresUrl') as string, `drop role if exists ${role}`);
  });
  await runOnPostgres(
    database.url,
    `create table book (id serial primary key, title text); insert into book (title) values ('Emma');
     create role ${role} login password 'hunter2'; grant select on book to ${role}`,
  );
  const url = Object.assign(new URL(database.url), { username: role, password: 'hunter2' }).href;

  const { code, errors } = await runCli('serve', url, '--write');
  expect({ code, errors }).toEqual({ code: 2, errors: expect.stringContaining('leave out --write') });
  expect(errors).not.toContain('hunter2');
  await runOnPostgres(database.url, `create schema entity_admin authorization ${role}`);
  expect((await runCli('serve', url, '--write')).errors).toContain('may change none of the tables');

  const admin = await serve({ database: url, isWritable: false, models: undefined, port: 0, isReset: false });
  onTestFinished(() => admin.close());
  const { email = '', password = '' } = admin.signIn ?? {};
  const body = new URLSearchParams({ grant_type: 'password', username: email, password });
  const granted = await fetch(`${admin.url}/api/authorization/connect/token`, { method: 'POST', body });
  const headers = { authorization: `Bearer ${(await granted.json()).access_token}` };
  const books = await fetch(`${admin.url}/api/entity/Book`, { headers });
  expect(await books.json()).toMatchObject({ data: [{ title: 'Emma' }] });
});
