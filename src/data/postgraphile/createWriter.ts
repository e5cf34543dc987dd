import type { Backend, DataRow, Id, Selection, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { EntityError, hasCode } from '../../query/EntityError.js';
import { equal } from '../../query/filter.js';
import type { Graphql } from '../transport/createGraphql.js';
import { errorOf } from '../transport/errorOf.js';
import type { Mapping, Mappings } from './Mapping.js';
import { refusalOf } from './refusalOf.js';
import { selectRows } from './selectRows.js';
import type { Action, Mutation } from './Table.js';
import { valuesOf } from './valuesOf.js';

/** PostGraphile refuses a body over 100 kB unless told otherwise. */
const BATCH = { rows: 100, characters: 25_000 };

function mutationOf({ table, key, entity }: Mapping, action: Action): Mutation {
  const wanted =
    action === 'create'
      ? ''
      : key
          .map(({ name }) => name)
          .toSorted()
          .join();
  const mutation = table.mutations[action].find((candidate) => candidate.key.toSorted().join() === wanted);
  if (!mutation)
    throw new EntityError('FORBIDDEN', `The server has no way to ${action} "${entity.pluralLabel}".`);
  return mutation;
}

function inputOf(mapping: Mapping, action: Action, row: Values, index: number): Values {
  const { valuesField } = mutationOf(mapping, action);
  const key = action === 'create' ? {} : mapping.keyOf(row.id as Id);
  if (!key)
    throw new EntityError('NOT_FOUND', `Not found: no ${mapping.entity.label} can have this key.`, { index });
  if (!valuesField) return key;
  const values = valuesOf(mapping, action, row, index);
  // PostGraphile refuses an empty patch.
  return { ...key, [valuesField]: Object.keys(values).length > 0 ? values : key };
}

function* batchesOf(inputs: Values[]): Generator<[index: number, input: Values][]> {
  let batch: [number, Values][] = [];
  let size = 0;
  for (const entry of inputs.entries()) {
    const length = JSON.stringify(entry[1]).length;
    if (batch.length > 0 && (batch.length === BATCH.rows || size + length > BATCH.characters)) {
      yield batch;
      [batch, size] = [[], 0];
    }
    batch.push(entry);
    size += length;
  }
  if (batch.length > 0) yield batch;
}

/** Writes plain rows. PostGraphile keeps each mutation that succeeds, so a batch can fail in part. */
export function createWriter(
  graphql: Graphql,
  mappings: Mappings,
  count: Backend['count'],
): Pick<Backend, 'create' | 'update' | 'delete'> {
  /** Adds to `written` the rows that were, and rejects for the first one that was not. */
  async function send(
    action: Action,
    entity: EntityInfo,
    rows: readonly Values[],
    select: Selection | undefined,
    written: DataRow[],
  ) {
    const mapping = mappings.of(entity);
    const { field, inputType, rowField } = mutationOf(mapping, action);
    const { text, read } = selectRows(mappings, entity, select);
    const payload = action === 'delete' ? '__typename' : `row: ${rowField} { ...row }`;
    for (const batch of batchesOf(rows.map((row, index) => inputOf(mapping, action, row, index)))) {
      const { data, errors = [] } = await graphql.execute(
        `mutation ${field}(${batch.map((_, at) => `$r${at}: ${inputType}!`).join(', ')}) {
          ${batch.map((_, at) => `r${at}: ${field}(input: $r${at}) { ${payload} }`).join(' ')}
        } ${action === 'delete' ? '' : `fragment row on ${mapping.table.name} ${text}`}`,
        Object.fromEntries(batch.map(([, input], at) => [`r${at}`, input])),
      );
      const results = (data ?? {}) as Record<string, { row?: Values | null } | null>;
      let failed: number | undefined;
      for (const [at, [index]] of batch.entries()) {
        const result = results[`r${at}`];
        if (result) written.push(result.row ? read(result.row) : { id: rows[index]?.id as Id });
        else failed ??= index;
      }
      if (failed !== undefined)
        throw await explain(refusalOf(errorOf(errors, 200), mapping, failed), action, entity, rows[failed]);
    }
  }

  /** Row-level security hides a row from a write in the same way whether or not it may be read. */
  async function explain(error: unknown, action: Action, entity: EntityInfo, row: Values | undefined) {
    if (!hasCode(error, 'NOT_FOUND') || (await count(entity, { filter: equal('id', row?.id as Id) })) === 0)
      return error;
    return new EntityError('FORBIDDEN', `You may not ${action} this ${entity.label}.`, {
      index: error.index,
    });
  }

  async function write(action: Action, entity: EntityInfo, rows: readonly Values[], select?: Selection) {
    const written: DataRow[] = [];
    if (rows.length === 0) return written;
    try {
      await send(action, entity, rows, select, written);
      return written;
    } catch (error) {
      if (written.length === 0 || !(error instanceof EntityError)) throw error;
      const undone: DataRow[] = [];
      if (action === 'create')
        await send('delete', entity, written, undefined, undone).catch(() => undefined);
      const kept = written.length - undone.length;
      if (kept === 0) throw error;
      const message = `${error.message} ${kept} of the ${rows.length} rows had been ${action}d, and stay so.`;
      const { code, problems, index } = error;
      // With a reason, the screens show this message in place of the general one for its code.
      throw new EntityError(code, message, { problems, index, cause: error, reason: {} });
    }
  }

  return {
    create: (entity, rows, options) => write('create', entity, rows, options?.select),
    update: (entity, rows, options) => write('update', entity, rows, options?.select),
    async delete(entity, ids) {
      await write(
        'delete',
        entity,
        ids.map((id) => ({ id })),
      );
    },
  };
}
