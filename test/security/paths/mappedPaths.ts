import { attribute, entity, Model } from 'entity-admin/model';
import { afterAll } from 'vitest';
import { byDialect, existingDatabase } from '../../support/existingDatabase.js';
import { startCast } from '../cast/startCast.js';
import { Clerk, Doc } from './models.js';
import { app as main, type Path, type Scene, VALUE } from './Scene.js';

// These doors lead only to tables that someone else owns, so they have a server of their own.

/** A doc's twin, behind the same barriers. */
@entity('Print', 'Print', { table: 'print', key: 'text' })
class Print extends Model {
  static acls = [
    { group: 'Clerk', read: () => ({ barrier: { notIn: VALUE } }) },
    { group: 'Clerk', read: () => ({ barrier: 'values' }), hiddenFields: ['content'] },
  ];

  @attribute() barrier?: string;
  @attribute({ type: 'bytes' }) content?: number;
}

const db = await existingDatabase(
  `create table print (id text primary key, barrier text, content ${byDialect('bytea', 'blob')})`,
  afterAll,
);
const app = await startCast({
  models: [Clerk, Print],
  database: db.url,
  onError: (error) => main.faults.push(error),
});
const clerk = await app.hire(Clerk, ['Clerk']);

const onPrint = (attempt: (scene: Scene) => Promise<boolean>) => async (scene: Scene) => {
  const { barrier } = await main.stored(Doc, scene.id);
  const content = `cast('${scene.name}' as ${byDialect('bytea', 'blob')})`;
  await db.run(`insert into print values ('${scene.id}', '${barrier}', ${content})`);
  return attempt(scene);
};

const downloadBytes = (id: string) => clerk.rest('GET', `/api/bytes/Print/content?id=${id}`);

export const mappedPaths: Path[] = [
  ['a download of bytes', VALUE, onPrint(async ({ id, name }) => (await downloadBytes(id)).body === name)],
  [
    'whether there are bytes to download',
    VALUE,
    onPrint(async ({ id }) => {
      const [there, missing] = [await downloadBytes(id), await downloadBytes('missing')];
      return JSON.stringify([there.status, there.body]) !== JSON.stringify([missing.status, missing.body]);
    }),
  ],
  [
    'the size of bytes',
    VALUE,
    onPrint(async ({ id, name }) => (await clerk.column(Print, 'content', `id: "${id}"`))[0] === name.length),
  ],
];
