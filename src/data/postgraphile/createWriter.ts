import type { Backend, DataRow, Id, Selection, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { EntityError } from '../../query/EntityError.js';
import { equal } from '../../query/filter.js';
import { BatchRefusal } from '../foreign/BatchRefusal.js';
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

/** The errors of one mutation of a batch. A bad input stops the whole batch, and its error names only its variable. */
const errorsAbout = (alias: string, errors: readonly unknown[]) =>
  (errors as { path?: unknown[]; message?: string }[]).filter(
    ({ path, message }) => path?.[0] === alias || message?.startsWith(`Variable "$${alias}"`),
  );

/** Writes plain rows. PostGraphile keeps each mutation that succeeds, so a batch can fail in part. */
export function createWriter(
  graphql: Graphql,
  mappings: Mappings,
  count: Backend['count'],
): Pick<Backend, 'create' | 'update' | 'delete'> {
  /** Adds to `written` the rows that were, and gives the refusals of the first batch that has any. */
  async function send(
    action: Action,
    entity: EntityInfo,
    rows: readonly Values[],
    select: Selection | undefined,
    written: Map<number, DataRow>,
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
      const failed: [index: number, errors: unknown[]][] = [];
      for (const [at, [index]] of batch.entries()) {
        const result = results[`r${at}`];
        if (result) written.set(index, result.row ? read(result.row) : { id: rows[index]?.id as Id });
        else failed.push([index, errorsAbout(`r${at}`, errors)]);
      }
      const blamed = failed.filter(([, own]) => own.length > 0);
      const refusals = (blamed.length > 0 ? blamed : failed.slice(0, 1)).map(
        ([index, own]) =>
          refusalOf(errorOf(own.length > 0 ? own : errors, 200), mapping, index) as EntityError,
      );
      const [first, ...others] = refusals;
      if (first) return [await explain(first, action, entity, rows[first.index ?? 0]), ...others];
    }
    return [];
  }

  /** Row-level security hides a row from a write in the same way whether or not it may be read. */
  async function explain(error: EntityError, action: Action, entity: EntityInfo, row: Values | undefined) {
    if (error.code !== 'NOT_FOUND' || (await count(entity, { filter: equal('id', row?.id as Id) })) === 0)
      return error;
    return new EntityError('FORBIDDEN', `You may not ${action} this ${entity.label}.`, {
      index: error.index,
    });
  }

  async function write(action: Action, entity: EntityInfo, rows: readonly Values[], select?: Selection) {
    const written = new Map<number, DataRow>();
    if (rows.length === 0) return [];
    const refusals = await send(action, entity, rows, select, written).catch((error: unknown) => {
      if (written.size === 0 || !(error instanceof EntityError)) throw error;
      return [error];
    });
    const [first] = refusals;
    if (!first) return [...written.values()];
    if (action === 'create' && written.size > 0) {
      const [places, undone] = [[...written.keys()], new Map<number, DataRow>()];
      await send('delete', entity, [...written.values()], undefined, undone).catch(() => undefined);
      for (const at of undone.keys()) written.delete(places[at] as number);
    }
    const ids = new Map([...written].map(([index, { id }]) => [index, id]));
    const note = `${ids.size} of the ${rows.length} rows had been ${action}d, and stay so.`;
    throw new BatchRefusal(first, refusals, ids, ids.size > 0 ? note : undefined);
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
