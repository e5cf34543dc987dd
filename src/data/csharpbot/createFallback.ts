import type { Backend } from '../../model/Backend.js';
import { describe } from '../../model/EntityInfo.js';
import type { ModelClass } from '../../model/Model.js';
import { hasCode } from '../../query/EntityError.js';
import { withIds } from '../../query/withIds.js';
import type { Session, User } from '../DataSource.js';
import { introspect } from '../foreign/introspect.js';
import { once } from '../foreign/once.js';
import { RelatedWriter } from '../foreign/RelatedWriter.js';
import { withFormulas } from '../foreign/withFormulas.js';
import type { Writer } from '../protocol/createWriter.js';
import type { Graphql } from '../transport/createGraphql.js';
import type { Http } from '../transport/Http.js';
import { createPlainWriter } from './createPlainWriter.js';
import { createReader } from './createReader.js';
import { RemoteSchema } from './RemoteSchema.js';

export interface Fallback extends Backend, Writer {
  session(): Promise<Session>;
}

const LACKS: Session['lacks'] = ['watch', 'history', 'permissions', 'changePassword', 'bulk'];

/** The protocol as a server without our additions speaks it. */
export function createFallback(http: Http, graphql: Graphql, models: readonly ModelClass[] = []): Fallback {
  const load = once(async () => {
    const schema = new RemoteSchema(
      await introspect(graphql).catch((error: unknown) => {
        if (hasCode(error, 'BAD_QUERY') || hasCode(error, 'INTERNAL') || hasCode(error, 'FORBIDDEN'))
          return undefined;
        throw error;
      }),
    );
    const plain = { ...createReader(graphql, schema), ...createPlainWriter(http, graphql, schema) };
    return { schema, backend: withFormulas(new RelatedWriter(plain)) };
  });

  async function account(): Promise<User | undefined> {
    try {
      return await http.json<User>('/account/me');
    } catch (error) {
      if (!hasCode(error, 'UNAUTHENTICATED') && !hasCode(error, 'NOT_FOUND')) throw error;
      http.token = undefined;
      return undefined;
    }
  }

  /** The account has no attributes of the user's entity, nor its name. Rules read those from the user's own row. */
  async function withAttributes(user: User): Promise<Pick<Session, 'user' | 'userEntity'>> {
    const { backend } = await load();
    for (const entity of models.map(describe).filter(({ isUser }) => isUser)) {
      const [row] = (await backend.list(entity, { filter: withIds(entity, [user.id]) })).rows;
      // With integer keys, a user of another entity may have the same id.
      if (!row || (row.email && user.email && row.email !== user.email)) continue;
      const attributes = Object.entries(row).filter(([, value]) => value !== null);
      return { user: { ...Object.fromEntries(attributes), ...user, id: row.id }, userEntity: entity.name };
    }
    return { user };
  }

  const update: Backend['update'] = async (entity, rows, how) =>
    (await load()).backend.update(entity, rows, how);

  return {
    list: async (entity, query) => (await load()).backend.list(entity, query),
    count: async (entity, query) => (await load()).backend.count(entity, query),
    create: async (entity, rows, how) => (await load()).backend.create(entity, rows, how),
    update,
    // C#Bot's conditional update skips the validators, and passes over forbidden rows without a word.
    async updateMany(entity, ids, values) {
      await update(
        entity,
        ids.map((id) => ({ ...values, id })),
        { select: { fields: [] } },
      );
    },
    delete: async (entity, ids) => (await load()).backend.delete(entity, ids),
    async session() {
      const [user, { schema }] = await Promise.all([account(), load()]);
      return {
        ...(user ? await withAttributes(user) : { user }),
        lacks: LACKS,
        absentFields: (entity) => schema.absentFields(entity),
        unfilterableFields: (entity) => entity.formulaFields.map(({ name }) => name),
      };
    },
  };
}
