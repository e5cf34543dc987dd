import { subscribe } from '../cast/subscribe.js';
import { Doc, Folder } from './models.js';
import { app, CHILD_VALUE, clerk, type Path, REFERENCE, ROW, type Scene, service, VALUE } from './Scene.js';

const holds = (answer: unknown, text: string) => JSON.stringify(answer).includes(text);

/** Whether the answer to a query, errors included, has the doc's name in it. */
const showsName = (query: (scene: Scene) => string) => async (scene: Scene) =>
  holds(await clerk.graphql(query(scene)), scene.name);

/** Whether the first number in the answer to a query is 1. */
const countsOne = (query: (scene: Scene) => string) => async (scene: Scene) =>
  /:(\d+)/.exec(JSON.stringify(await clerk.data(query(scene))))![1] === '1';

const inFolder = (selection: string) => (scene: Scene) =>
  `{ folder(id: "${scene.folder}") { ${selection} } }`;
const where = (path: string, value: unknown, more = '') =>
  `{ path: "${path}", value: ["${String(value)}"] ${more} }`;

const findsFolder = (filters: (scene: Scene) => string) => async (scene: Scene) =>
  (await clerk.list(Folder, 'id', `id: "${scene.folder}", ${filters(scene)}`)).length === 1;
const findsDoc = (filters: (scene: Scene) => string) => async (scene: Scene) =>
  (await clerk.list(Doc, 'id', `id: "${scene.id}", ${filters(scene)}`)).length === 1;
const missesFolder = (filters: (scene: Scene) => string) => async (scene: Scene) =>
  !(await findsFolder(filters)(scene));

const getsName = (path: (scene: Scene) => string) => async (scene: Scene) => {
  const response = await clerk.fetch(path(scene));
  return holds([await response.text(), ...response.headers], scene.name);
};

/** Whether a scene's row sorts after a later one with a lesser value, which it does only if its own is not null. */
async function sortsLast(model: typeof Doc | typeof Folder, path: string, id: string, lesser: string) {
  const ids = await clerk.column(model, 'id', `ids: ["${id}", "${lesser}"], orderBy: [{ path: "${path}" }]`);
  return ids[1] === id;
}

/** What a subscriber hears when the doc and its folder change. */
async function heard(scene: Scene, query: string, model: typeof Doc | typeof Folder = Doc) {
  const mark = () => app.add(model as typeof Doc, {});
  const subscription = subscribe(clerk, `subscription { ${query} }`);
  await subscription.begun(mark);
  await app.system.update(Doc, [{ id: scene.id, remark: 'Touched' }]);
  await app.system.update(Folder, [{ id: scene.folder, name: 'Touched' }]);
  const last = await app.add(model as typeof Doc, { name: `mark-${scene.amount}` });
  await subscription.hears(last.id);
  return subscription.text();
}

export const readPaths: Path[] = [
  ['a list', VALUE, showsName(() => '{ docs { name } }')],
  ['a single row', VALUE, showsName(({ id }) => `{ doc(id: "${id}") { name } }`)],
  ['a conditional list', VALUE, showsName(({ id }) => `{ docsConditional(ids: ["${id}"]) { name } }`)],
  ['an alias in a fragment', VALUE, showsName(() => '{ docs { ...F } } fragment F on Doc { remark: name }')],
  ['a connection', VALUE, showsName(() => '{ docsConnection { items { name } edges { node { name } } } }')],
  ["a connection's total", ROW, countsOne(({ id }) => `{ docsConnection(id: "${id}") { totalCount } }`)],
  ['a count', ROW, countsOne(({ id }) => `{ countDocs(id: "${id}") { number } }`)],
  [
    'a filtered count',
    VALUE,
    countsOne(({ name }) => `{ countDocsConditional(conditions: [[${where('name', name)}]]) { number } }`),
  ],
  ['a to-one navigation', VALUE, showsName(inFolder('pinned { name }'))],
  ['a to-many navigation', CHILD_VALUE, showsName(inFolder('docs { name }'))],
  ['a paged navigation', CHILD_VALUE, showsName(inFolder('docs(take: 1) { name }'))],
  ["a navigation's connection", CHILD_VALUE, showsName(inFolder('docsConnection { items { name } }'))],
  ["a navigation's total", REFERENCE, countsOne(inFolder('docsConnection { totalCount }'))],
  ['a many-to-many navigation', [...VALUE, 'link'], showsName(inFolder('linked { name }'))],
  ['a many-to-many total', [...ROW, 'link'], countsOne(inFolder('linkedConnection { totalCount }'))],
  ['a join row', [...VALUE, 'link'], showsName(({ link }) => `{ link(id: "${link}") { doc { name } } }`)],
  [
    'a navigation from the row',
    REFERENCE,
    async ({ id, folder }) => holds(await clerk.list(Doc, 'folderId folder { id }', `id: "${id}"`), folder),
  ],
  [
    "a navigation's filter",
    CHILD_VALUE,
    (scene) =>
      countsOne(inFolder(`docsConnection(where: [${where('name', scene.name)}]) { totalCount }`))(scene),
  ],

  [
    'a filter',
    VALUE,
    findsDoc(({ amount }) => `where: [${where('amount', amount, 'comparison: greaterThanOrEqual')}]`),
  ],
  [
    'a search',
    VALUE,
    findsDoc(() => `where: [${where('name', 'NEEDLE', 'comparison: contains, case: ORDINAL_IGNORE_CASE')}]`),
  ],
  ['a filter for not null', VALUE, findsDoc(() => 'where: [{ path: "name", negate: true }]')],
  ['a filter on a reference', REFERENCE, findsDoc(({ folder }) => `where: [${where('folderId', folder)}]`)],
  [
    'a filter through a reference',
    REFERENCE,
    findsDoc(({ folder }) => `where: [${where('folder.id', folder)}]`),
  ],
  ['a to-one filter path', VALUE, findsFolder(({ name }) => `where: [${where('pinned.name', name)}]`)],
  [
    'a negated to-one filter path',
    VALUE,
    missesFolder(({ name }) => `where: [${where('pinned.name', name, 'negate: true')}]`),
  ],
  ['a to-one filter path to null', VALUE, missesFolder(() => 'where: [{ path: "pinned.name" }]')],
  ['a to-many filter path', CHILD_VALUE, findsFolder(({ name }) => `where: [${where('docs[name]', name)}]`)],
  [
    'a negated to-many filter path',
    REFERENCE,
    missesFolder(({ id }) => `where: [${where('docs[id]', id, 'negate: true')}]`),
  ],
  [
    'a many-to-many filter path',
    [...VALUE, 'link'],
    findsFolder(({ name }) => `where: [${where('linked[name]', name)}]`),
  ],
  ['a filter on a count', REFERENCE, findsFolder(() => `where: [${where('docs.count', 1)}]`)],
  [
    'a filter on a many-to-many count',
    [...ROW, 'link'],
    missesFolder(() => `where: [${where('linked.count', 0)}]`),
  ],
  ['has', REFERENCE, findsFolder(() => 'has: [[{ path: "docs" }]]')],
  ['a negated has', REFERENCE, missesFolder(() => 'has: [[{ path: "docs", negate: true }]]')],
  [
    'has with conditions',
    CHILD_VALUE,
    findsFolder(({ name }) => `has: [[{ path: "docs", conditions: [[${where('name', name)}]] }]]`),
  ],

  ['sorting', VALUE, async ({ id }) => sortsLast(Doc, 'name', id, (await app.add(Doc, { name: 'a' })).id)],
  [
    'sorting by a relation',
    VALUE,
    async ({ folder }) =>
      sortsLast(Folder, 'pinned.name', folder, (await app.add(Folder, { pinned: { name: 'a' } })).id),
  ],
  [
    'sorting through a reference',
    REFERENCE,
    async ({ id }) => sortsLast(Doc, 'folder.name', id, (await app.add(Doc, { folder: { name: 'a' } })).id),
  ],
  [
    'sorting by a count',
    REFERENCE,
    async ({ folder }) => sortsLast(Folder, 'docs.count', folder, (await app.add(Folder, {})).id),
  ],

  [
    "an aggregate's count",
    ROW,
    async ({ id }) => (await service.aggregate(Doc, { where: { id } }))[0]?.count === 1,
  ],
  [
    "an aggregate's measures",
    VALUE,
    async ({ id, amount }) => {
      const measures = { sum: ['amount'], average: ['amount'], min: ['amount'], max: ['name'] } as const;
      return holds(await service.aggregate(Doc, { where: { id }, ...measures }), String(amount));
    },
  ],
  [
    "an aggregate's groups",
    VALUE,
    async ({ name }) => holds(await service.aggregate(Doc, { groupBy: ['name'] }), name),
  ],
  [
    "an aggregate's filter",
    VALUE,
    async ({ name }) => (await service.aggregate(Doc, { where: { name } }))[0]?.count === 1,
  ],

  [
    "a mutation's result",
    VALUE,
    showsName(({ id }) => `mutation { updateDoc(docs: [{ id: "${id}", remark: "Seen" }]) { name } }`),
  ],
  [
    "a navigation in a mutation's result",
    VALUE,
    showsName(
      ({ folder }) =>
        `mutation { updateFolder(folders: [{ id: "${folder}" }]) { pinned { name } docs { name } } }`,
    ),
  ],

  ['a REST list', VALUE, getsName(() => '/api/entity/Doc?pageSize=5000')],
  ['a REST row', VALUE, getsName(({ id }) => `/api/entity/Doc/${id}`)],
  [
    "a REST update's result",
    VALUE,
    async ({ id, name }) => holds((await clerk.rest('PUT', '/api/entity/Doc', { id })).body, name),
  ],
  ['an export', VALUE, getsName(() => '/api/entity/Doc/export')],
  [
    "an export's label of a reference",
    VALUE,
    getsName(({ folder }) => `/api/entity/Folder/export?ids=${folder}`),
  ],
  [
    "an export's reference",
    REFERENCE,
    async ({ id, amount }) =>
      holds((await clerk.rest('POST', '/api/entity/Doc/export', { ids: [id] })).body, `holder-${amount}`),
  ],
  [
    "an export's filter",
    VALUE,
    async ({ id, name }) =>
      holds(
        (await clerk.rest('POST', '/api/entity/Doc/export', [[{ path: 'name', value: [name] }]])).body,
        id,
      ),
  ],
  [
    "an import's preview of a guess",
    VALUE,
    async ({ id, name }) =>
      (await clerk.import(Doc, [{ id, name }], { dryRun: true })).result.unchanged === 1,
  ],
  [
    "an import's reference by label",
    VALUE,
    async ({ name }) => (await clerk.import(Folder, [{ pinned: name }])).result.created === 1,
  ],
  ['a file', VALUE, getsName(({ scan }) => `/api/files/${scan}`)],
  ["a file's details", VALUE, getsName(({ scan }) => `/api/files/metadata/${scan}`)],
  [
    'history',
    VALUE,
    showsName(({ id }) => `{ _history(entity: "Doc", id: "${id}") { changes { from to } } }`),
  ],
  [
    "history's entries",
    VALUE,
    async ({ id }) => {
      await app.system.update(Doc, [{ id, amount: 0 }]);
      return (
        (await clerk.graphql(`{ _history(entity: "Doc", id: "${id}") { action } }`)).data._history?.length ===
        2
      );
    },
  ],

  ['a subscription', ROW, async (scene) => holds(await heard(scene, 'docChanged { id }'), scene.id)],
  [
    "a subscription's fields",
    VALUE,
    async (scene) => holds(await heard(scene, 'docChanged { id name }'), scene.name),
  ],
  [
    "a subscription's filter",
    VALUE,
    async (scene) => {
      const filter = `[[${where('name', scene.name)}, { path: "remark" }]]`;
      return holds(await heard(scene, `docChanged(conditions: ${filter}) { id }`), scene.id);
    },
  ],
  [
    "a subscription's navigation",
    VALUE,
    async (scene) => holds(await heard(scene, 'folderChanged { id pinned { name } }', Folder), scene.name),
  ],
  [
    '_changes',
    ROW,
    async (scene) =>
      holds(
        await heard(scene, `_changes(entity: "Doc", ids: ["${scene.id}"]) { changed removed }`),
        scene.id,
      ),
  ],

  ['a custom route', VALUE, getsName(({ id }) => `/api/own/doc/${id}`)],
  ["a custom route's include", CHILD_VALUE, getsName(({ folder }) => `/api/own/folder/${folder}`)],
  ['a custom query', VALUE, showsName(({ id }) => `{ ownDocs(id: "${id}") { name } }`)],
  [
    "a custom query's navigation",
    VALUE,
    showsName(({ folder }) => `{ ownFolders(id: "${folder}") { pinned { name } } }`),
  ],
  ['a custom field', VALUE, showsName(({ id }) => `{ docs(id: "${id}") { shouted } }`)],
];
