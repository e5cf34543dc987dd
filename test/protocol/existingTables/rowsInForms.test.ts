import { attribute, belongsTo, CRUD, entity, hasMany, Model, Validators } from 'entity-admin/model';
import { when } from 'mobx';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { createDataSource } from '../../../src/data/createDataSource.js';
import { describe } from '../../../src/model/EntityInfo.js';
import { FormStore } from '../../../src/state/form/FormStore.js';
import { SessionStore } from '../../../src/state/SessionStore.js';
import { existingDatabase, SERIAL } from '../../support/existingDatabase.js';

const acls = [{ isVisitorAcl: true, read: true, create: true, update: true, delete: true }];

@entity('Album', 'Album', { table: 'album', key: 'integer' })
class Album extends Model<number> {
  static acls = acls;

  @attribute() @CRUD({ name: 'Title' }) title?: string;

  @hasMany(() => Track, 'albumId')
  @CRUD({ name: 'Tracks', displayType: 'rows', inputProps: { orderField: 'number' } })
  tracks: Track[] = [];

  @hasMany(() => Credit, 'albumId')
  @CRUD({ name: 'Credits', displayType: 'rows', inputProps: { orderField: 'rank' } })
  credits: Credit[] = [];
}

@entity('Track', 'Track', { table: 'track', keyField: ['albumId', 'number'] })
class Track extends Model {
  static acls = acls;

  @Validators.Required() @belongsTo(() => Album, { column: 'album_id' }) albumId?: number;
  @Validators.Required() @attribute({ type: 'integer' }) number?: number;
  @attribute() name?: string;
}

@entity('Credit', 'Credit', { table: 'credit', key: 'integer' })
class Credit extends Model<number> {
  static acls = acls;

  @Validators.Required() @belongsTo(() => Album, { column: 'album_id' }) albumId?: number;
  @Validators.Unique({ within: ['albumId'] }) @attribute({ type: 'integer' }) rank?: number;
  @attribute() name?: string;
}

const db = await existingDatabase(
  `create table album (id ${SERIAL}, title text);
  create table track (album_id integer not null references album, number integer not null, name text default 'Untitled',
    primary key (album_id, number));
  create table credit (id ${SERIAL}, album_id integer not null references album, rank integer, name text,
    unique (album_id, rank))`,
  afterAll,
);
const app = await db.start([Album, Track, Credit]);
const dataSource = { ...createDataSource({ url: `${app.url}/api` }), watch: undefined };

async function create(values: object) {
  const session = new SessionStore(dataSource);
  const form = new FormStore<Album>(describe(Album), { dataSource, session }, { values });
  onTestFinished(form.start());
  await session.load();
  await when(() => form.status === 'ready');
  const save = async () => expect([await form.save(), form.error]).toEqual([true, undefined]);
  await save();
  return { form, album: form.model, save, ...Object.fromEntries(form.draft.children) };
}
const named = (...names: string[]) => names.map((name) => ({ name }));

test('rows whose key is their parent and their number are added, edited and removed, but not moved', async () => {
  const { form, album, tracks, save } = await create({ title: 'Keys', tracks: [...named('A', 'B'), {}] });
  expect(album.tracks.map(({ name }) => name)).toEqual(['A', 'B', 'Untitled']);
  expect(tracks.mayMove(album.tracks[0])).toBe(false);
  tracks.remove(album.tracks[2]);
  album.tracks[0].name = 'A2';
  tracks.add().name = 'C';
  await save();
  expect(
    await db.column(`select number || name from track where album_id = ${album.id} order by number`),
  ).toEqual(['1A2', '2B', '3C']);
  expect(form.isDirty).toBe(false);
});

test('rows trade numbers that are unique within their parent', async () => {
  const { album, credits, save } = await create({ title: 'Swap', credits: named('A', 'B', 'C') });
  credits.move(album.credits[2], 0);
  await save();
  expect(
    await db.column(`select rank || name from credit where album_id = ${album.id} order by rank`),
  ).toEqual(['1C', '2A', '3B']);
});
