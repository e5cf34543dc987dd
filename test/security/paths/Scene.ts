import { hooks, type RequestContext } from 'entity-admin/server';
import { startCast } from '../cast/startCast.js';
import { type Barrier, Clerk, Doc, Folder, Link } from './models.js';

const docsOf = ({ service }: RequestContext, id: string) => service.get(Doc, { where: { id } });

const stamp = (doc: Doc) => (doc.remark = 'Stamped');

export const app = await startCast({
  models: [Clerk, Folder, Doc, Link],
  hooks: [
    hooks(Doc, { actions: { stamp, audit: stamp, refile: stamp } }),
    hooks(Folder, { actions: { pin: (folder, { input }) => (folder.pinnedId = input.docId) } }),
  ],
  routes: [
    { method: 'GET', path: '/api/own/doc/:id', handle: (context) => docsOf(context, context.params.id!) },
    {
      method: 'GET',
      path: '/api/own/folder/:id',
      handle: ({ service, params }) => service.get(Folder, { where: { id: params.id }, include: ['docs'] }),
    },
    {
      method: 'PUT',
      path: '/api/own/doc/:id',
      handle: ({ service, params }) => service.update(Doc, [{ id: params.id!, name: 'Renamed' }]),
    },
  ],
  schema: {
    typeDefs: `
      extend type Query { ownDocs(id: ID!): [Doc], ownFolders(id: ID!): [Folder] }
      extend type Doc { shouted: String }
      extend type Mutation { rename(id: ID!): [Doc] }`,
    resolvers: {
      Query: {
        ownDocs: (_, { id }: { id: string }, context) => docsOf(context, id),
        ownFolders: (_, { id }: { id: string }, { service }) => service.get(Folder, { where: { id } }),
      },
      Doc: { shouted: (doc: Doc) => `${doc.name}!` },
      Mutation: {
        rename: (_, { id }: { id: string }, { service }) => service.update(Doc, [{ id, name: 'Renamed' }]),
      },
    },
  },
});
export const clerk = await app.hire(Clerk, ['Clerk']);
export const service = app.server.as(await app.stored(Clerk, clerk.id));

let scenes = 0;

/** A new doc behind a barrier, with a folder that holds, pins and links it, and another that is its backup. */
export async function setScene(barrier: Barrier) {
  const amount = 1000 + ++scenes;
  const name = `needle-${amount}`;
  const folder = await app.add(Folder, { name: `holder-${amount}` });
  const backup = await app.add(Folder, {});
  const scan = new File([name], `${name}.txt`);
  const doc = await app.add(Doc, { name, amount, barrier, scan, folderId: folder.id, backupId: backup.id });
  const link = await app.add(Link, { folderId: folder.id, docId: doc.id, isPrivate: barrier === 'link' });
  await app.system.update(Folder, [{ id: folder.id, pinnedId: doc.id }]);
  return {
    id: doc.id,
    name,
    amount,
    scan: doc.scan as string,
    folder: folder.id,
    backup: backup.id,
    link: link.id,
  };
}

export type Scene = Awaited<ReturnType<typeof setScene>>;

/** A way to a doc, the barriers that have to stop it, and an attempt that says whether it got through. */
export type Path = [name: string, stoppedBy: Barrier[], attempt: (scene: Scene) => Promise<boolean>];

export const ROW: Barrier[] = ['row'];
export const VALUE: Barrier[] = ['row', 'values'];
export const REFERENCE: Barrier[] = ['row', 'references'];
export const CHILD_VALUE: Barrier[] = ['row', 'values', 'references'];
