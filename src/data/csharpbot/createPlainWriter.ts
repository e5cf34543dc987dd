import type { Backend, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { lowerFirst } from '../../model/naming.js';
import { EntityError, hasCode } from '../../query/EntityError.js';
import { createWriter } from '../protocol/createWriter.js';
import type { Graphql } from '../transport/createGraphql.js';
import type { WireError } from '../transport/errorOf.js';
import type { Http } from '../transport/Http.js';
import { narrowSelection } from './narrowSelection.js';
import type { RemoteSchema } from './RemoteSchema.js';
import { mayBeRounded, toWireValue, trimDates } from './wireValues.js';

/** C#Bot refuses a write with HTTP 400 and a message alone. */
function refuse(error: unknown): never {
  if (!hasCode(error, 'BAD_QUERY') || (error.cause as WireError | undefined)?.extensions?.code) throw error;
  const { message, cause } = error;
  if (/permission|access|authori[sz]|not allowed|may not|denied/i.test(message))
    throw new EntityError('FORBIDDEN', message, { cause });
  throw new EntityError(/still (referenced|used)/.test(message) ? 'CONFLICT' : 'VALIDATION', message, {
    cause,
  });
}

/** Without a form, C#Bot empties a row's file fields. */
const hasFiles = (entity: EntityInfo) => entity.fields.some(({ type }) => type.isFile);

/** Writes rows that have no related rows in them. */
export function createPlainWriter(
  http: Http,
  graphql: Graphql,
  schema: RemoteSchema,
): Pick<Backend, 'create' | 'update' | 'delete'> {
  const writer = createWriter(http, graphql, hasFiles);

  function inputOf(entity: EntityInfo, row: Values): Values {
    const absent = schema.absentFields(entity);
    const isSent = (name: string, value: unknown) =>
      value !== undefined &&
      name !== '_version' &&
      !(absent.includes(name) && [value ?? []].flat().length === 0);
    return Object.fromEntries(
      Object.entries(row)
        .filter(([name, value]) => isSent(name, value))
        .map(([name, value]) => [name, toWireValue(schema, entity.findField(name), value)]),
    );
  }

  /** C#Bot stores the input as the whole row, and so would empty every field that is not sent. */
  async function withStoredValues(entity: EntityInfo, inputs: Values[]): Promise<Values[]> {
    const name = lowerFirst(entity.plural);
    const { rows } = await graphql<{ rows: Values[] }>(
      `query ${name}($ids: [ID]) { rows: ${name}(ids: $ids) { ${schema.keptFields(entity).join(' ')} } }`,
      { ids: inputs.map(({ id }) => id) },
    );
    const stored = new Map(rows.map((row) => [entity.idField.coerce(row.id), row]));
    return inputs.map((input, index) => {
      const row = stored.get(entity.idField.coerce(input.id));
      if (!row)
        throw new EntityError('NOT_FOUND', `Not found: this ${entity.label} does not exist.`, { index });
      for (const [field, value] of Object.entries(row)) {
        if (field in input || !mayBeRounded(schema.scalarNamed(entity, field), value)) continue;
        const message = `This ${entity.label} cannot be changed here without rounding "${field}", which has more than 15 digits.`;
        throw new EntityError('VALIDATION', message, { index });
      }
      // A null may stand for a hidden value, and need not be sent to stay null.
      return { ...Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)), ...input };
    });
  }

  const write =
    (action: 'create' | 'update'): Backend['create'] =>
    async (entity, rows, { select, onProgress } = {}) => {
      if (rows.length === 0) return [];
      const given = rows.map((row) => inputOf(entity, row));
      const inputs = action === 'update' ? await withStoredValues(entity, given) : given;
      const written = await writer[action](entity, inputs, {
        select: narrowSelection(schema, entity, select),
        onProgress,
      }).catch(refuse);
      return written.map((row) => trimDates(entity, row));
    };

  return {
    create: write('create'),
    update: write('update'),
    delete: (entity, ids) => writer.delete(entity, ids).catch(refuse),
  };
}
