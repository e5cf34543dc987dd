import { type Barrier, Doc, Folder, Link } from './models.js';
import { app, clerk, type Path, REFERENCE, ROW, type Scene, service, VALUE } from './Scene.js';

// These look at what is stored afterwards, whatever the server answered.
const leaves =
  (test: (doc: Partial<Record<keyof Doc, unknown>> | undefined, scene: Scene) => boolean) =>
  (write: (scene: Scene) => Promise<unknown>) =>
  async (scene: Scene) => {
    await write(scene);
    return test(await app.stored(Doc, scene.id), scene);
  };
const renames = leaves((doc) => doc?.name === 'Renamed');
const deletes = leaves((doc) => doc === undefined);
const stamps = leaves((doc) => doc?.remark === 'Stamped');
const moves = leaves((doc, { folder, backup }) => doc?.folderId !== folder || doc.backupId !== backup);

const pins = (write: (scene: Scene) => Promise<unknown>) => async (scene: Scene) => {
  await write(scene);
  return (await app.system.count(Folder, { where: { pinnedId: scene.id } })) === 2;
};
const links = (count: number, write: (scene: Scene) => Promise<unknown>) => async (scene: Scene) => {
  await write(scene);
  return (await app.system.count(Link, { where: { docId: scene.id } })) === count;
};

/** Deleting the doc cascades to its link, so the link's rule has a say. */
const DELETE: Barrier[] = ['row', 'link'];

const run = (mutation: string, id: string, input = '') =>
  clerk.mutate(`mutation { ${mutation}(ids: ["${id}"]${input && `, input: { ${input} }`}) { id } }`);
const offers = (action: string) => async (doc: Scene) =>
  (await clerk.list(Doc, '_can { actions }', `ids: ["${doc.id}"]`))[0]?._can.actions.includes(action) ===
  true;

const name = 'Renamed';
const named = (scene: Scene) => `conditions: [[{ path: "name", value: ["${scene.name}"] }]]`;
const updateAll = (filters: string, field: string) =>
  clerk.mutate(
    `mutation { updateDocsConditional(${filters}, fieldsToUpdate: ["${field}"], valuesToUpdate: { ${field}: "${name}" }) { value } }`,
  );

export const writePaths: Path[] = [
  ['an update', VALUE, renames(({ id }) => clerk.update(Doc, { id, name }))],
  [
    'an update that guesses a value',
    VALUE,
    async (doc) => (await clerk.update(Doc, { id: doc.id, name: doc.name })) === 'done',
  ],
  ['a delete', DELETE, deletes(({ id }) => clerk.delete(Doc, id))],
  ['a conditional update', VALUE, renames(({ id }) => updateAll(`ids: ["${id}"]`, 'name'))],
  [
    "a conditional update's filter",
    VALUE,
    leaves((doc) => doc?.remark === name)((scene) => updateAll(named(scene), 'remark')),
  ],
  [
    "a conditional delete's filter",
    [...DELETE, 'values'],
    deletes((scene) => clerk.mutate(`mutation { deleteDocsConditional(${named(scene)}) { value } }`)),
  ],

  ['a new reference', ROW, pins(({ id, backup }) => clerk.update(Folder, { id: backup, pinnedId: id }))],
  ['a reference in a new row', ROW, pins(({ id }) => clerk.create(Folder, { pinnedId: id }))],
  ['a nested pointer', ROW, pins(({ id }) => clerk.create(Folder, { pinned: { id } }))],
  [
    'a nested to-one write',
    VALUE,
    renames(({ id, folder }) => clerk.update(Folder, { id: folder, pinned: { id, name } })),
  ],
  [
    'a nested to-many write',
    [...VALUE, 'references'],
    renames(({ id, folder }) => clerk.update(Folder, { id: folder, docs: [{ id, name }] })),
  ],
  [
    'a nested many-to-many write',
    VALUE,
    renames(({ id }) => clerk.create(Folder, { linked: [{ id, name }] })),
  ],
  ['adopting a child', REFERENCE, moves(({ id }) => clerk.create(Folder, { docs: [{ id }] }))],
  ['linking', ROW, links(2, ({ id }) => clerk.create(Folder, { linked: [{ id }] }))],
  ['a new join row', ROW, links(2, ({ id, backup }) => clerk.create(Link, { folderId: backup, docId: id }))],
  [
    'mergeReferences that deletes',
    [...DELETE, 'references'],
    deletes(({ folder }) => clerk.merge(Folder, 'docs', { id: folder, docs: [] })),
  ],
  [
    'mergeReferences that detaches',
    REFERENCE,
    moves(({ backup }) => clerk.merge(Folder, 'backups', { id: backup, backups: [] })),
  ],
  [
    'mergeReferences that unlinks',
    [...ROW, 'link'],
    links(0, ({ folder }) => clerk.merge(Folder, 'linked', { id: folder, linked: [] })),
  ],
  ['a cascade', DELETE, deletes(({ folder }) => clerk.delete(Folder, folder))],
  ['setNull', REFERENCE, moves(({ backup }) => clerk.delete(Folder, backup))],

  [
    'a nested _delete of a child',
    [...DELETE, 'references'],
    deletes(({ id, folder }) => clerk.update(Folder, { id: folder, docs: [{ id, _delete: true }] })),
  ],
  [
    'a nested _delete of a link',
    [...ROW, 'link'],
    links(0, ({ id, folder }) => clerk.update(Folder, { id: folder, linked: [{ id, _delete: true }] })),
  ],

  ['an action', ROW, stamps(({ id }) => run('stampDoc', id))],
  [
    'an action of the service',
    ROW,
    stamps(({ id }) => service.run(Doc, 'stamp', [id]).catch(() => undefined)),
  ],
  ["an action's when", VALUE, stamps(({ id }) => run('auditDoc', id))],
  ["an action's when over a reference", REFERENCE, stamps(({ id }) => run('refileDoc', id))],
  ["an action's when in _can", VALUE, offers('audit')],
  [
    "an action's answer",
    VALUE,
    async (doc) =>
      JSON.stringify(await clerk.graphql(`mutation { stampDoc(ids: ["${doc.id}"]) { name } }`)).includes(
        doc.name,
      ),
  ],
  [
    "a reference in an action's input",
    ROW,
    pins(({ id, backup }) => run('pinFolder', backup, `docId: "${id}"`)),
  ],
  [
    "a file in an action's input",
    VALUE,
    async ({ backup, scan }) => (await run('pinFolder', backup, `copy: "${scan}"`)) === 'done',
  ],

  ['a REST update', VALUE, renames(({ id }) => clerk.rest('PUT', '/api/entity/Doc', { id, name }))],
  ['a REST delete', DELETE, deletes(({ id }) => clerk.rest('DELETE', `/api/entity/Doc/${id}`))],
  ['an import', VALUE, renames(({ id }) => clerk.import(Doc, [{ id, name }], { skipBadRows: true }))],
  ["an import's reference by id", ROW, pins(({ id }) => clerk.import(Folder, [{ pinnedId: id }]))],
  ["taking over a row's file", VALUE, async ({ scan }) => (await clerk.create(Doc, { scan })) === 'done'],
  ['a custom route that writes', VALUE, renames(({ id }) => clerk.rest('PUT', `/api/own/doc/${id}`))],
  ['a custom mutation', VALUE, renames(({ id }) => clerk.mutate(`mutation { rename(id: "${id}") { id } }`))],
];
