import type { Backend, DataRow, Id, Values, WriteOptions } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { EntityError } from '../../query/EntityError.js';
import { oneOf } from '../../query/filter.js';
import { joinRefusals, nestedError, type RowPath } from '../../query/nestedErrors.js';
import { BatchRefusal } from './BatchRefusal.js';

/** One row of a save. `index` is the position of the outermost row, and `path` the way down from it. */
export interface Item {
  row: Values;
  index: number;
  path: RowPath;
}

type Action = 'create' | 'update' | 'delete';

/** A row that has been written. `before` has the values that an update replaced. */
interface Entry {
  item: Item;
  id: Id;
  before?: DataRow | undefined;
}

/** The codes with which a backend turns down one row. After any other, it is not known what was written. */
const REFUSALS = ['VALIDATION', 'FORBIDDEN', 'CONFLICT', 'NOT_FOUND'];

const isRefusal = (error: unknown): error is EntityError =>
  error instanceof EntityError && REFUSALS.includes(error.code);

/**
 * The plain writes of one save, on a backend that has no transaction across requests. It notes each, so that a save
 * that fails can take them back. A delete cannot be taken back, so deletes wait for the end where they can.
 */
export class Journal {
  private readonly steps: { action: Action; entity: EntityInfo; entries: Entry[] }[] = [];
  private readonly waiting: [EntityInfo, Item[]][] = [];

  constructor(
    private readonly plain: Backend,
    private readonly onProgress: WriteOptions['onProgress'],
  ) {}

  /** Gives the rows' ids. An item to delete has only the id in its `row`. */
  async write(action: Action, entity: EntityInfo, items: readonly Item[]): Promise<Id[]> {
    if (items.length === 0) return [];
    const before = action === 'update' ? await this.valuesBefore(entity, items) : undefined;
    const entries: Entry[] = [];
    this.steps.push({ action, entity, entries });
    const refusals: EntityError[] = [];

    const attempt = async (part: readonly Item[]): Promise<void> => {
      const note = (at: number, id: Id) => {
        const item = part[at] as Item;
        entries.push({ item, id, before: before?.get(entity.idField.coerce(item.row.id)) });
      };
      try {
        const rows = part.map(({ row }) => row);
        (await this.send(action, entity, rows)).forEach((id, at) => note(at, id));
      } catch (error) {
        if (error instanceof BatchRefusal) error.written.forEach((id, at) => note(at, id));
        if (!isRefusal(error)) throw error;
        if (error.index === undefined && part.length > 1) {
          if (action === 'delete') throw error;
          // The backend has written none of them and does not say which it refused, so halves are tried.
          await attempt(part.slice(0, part.length >> 1));
          return attempt(part.slice(part.length >> 1));
        }
        for (const refusal of error instanceof BatchRefusal ? error.refusals : [error]) {
          const { path, index } = part[refusal.index ?? 0] as Item;
          refusals.push(nestedError(refusal, path, index));
        }
      }
    };
    await attempt(items);
    const [first, ...others] = refusals.filter(({ index }) => index === refusals[0]?.index);
    if (first) throw joinRefusals(first, others);
    return entries.map(({ id }) => id);
  }

  deleteLast(entity: EntityInfo, items: Item[]): void {
    this.waiting.push([entity, items]);
  }

  async finish(): Promise<void> {
    for (const [entity, items] of this.waiting) await this.write('delete', entity, items);
  }

  /** Takes back what it can, and gives the error to throw, which tells of what has stayed. */
  async undo(error: unknown): Promise<unknown> {
    const stayed: (Entry & { action: Action; entity: EntityInfo })[] = [];
    for (const { action, entity, entries } of this.steps.toReversed()) {
      // Deleting a new row could cascade to a stored one that still refers to it.
      const isHeld = stayed.some(
        (other) =>
          other.action === 'update' &&
          other.entity.fields.some(
            ({ name, reference }) => reference?.target === entity && name in other.item.row,
          ),
      );
      const isFinal = action === 'delete' || (action === 'create' && isHeld);
      for (const entry of isFinal ? entries : await this.revert(action, entity, entries))
        stayed.push({ ...entry, action, entity });
    }
    if (stayed.length === 0 || !(error instanceof EntityError)) return error;
    const { code, message, problems, index, rowPath } = error;
    const note = `${stayed.length} of the changes before that could not be taken back.`;
    // With a reason, the screens show this message in place of the general one for its code.
    const told = new EntityError(code, `${message} ${note}`, {
      problems,
      index,
      rowPath,
      cause: error,
      reason: {},
    });
    const created = stayed.filter(({ action }) => action === 'create');
    return Object.assign(told, {
      createdRows: created.map(({ entity, item, id }) => ({ entity: entity.name, rowPath: item.path, id })),
    });
  }

  private async send(action: Action, entity: EntityInfo, rows: readonly Values[]): Promise<Id[]> {
    if (action !== 'delete') {
      const written = await this.plain[action](entity, rows, {
        select: { fields: [] },
        onProgress: this.onProgress,
      });
      return written.map(({ id }) => id);
    }
    const ids = rows.map(({ id }) => id as Id);
    await this.plain.delete(entity, ids);
    return ids;
  }

  /** A password cannot be read, and a file that was replaced may be gone, so neither is put back. */
  private async valuesBefore(entity: EntityInfo, items: readonly Item[]): Promise<Map<unknown, DataRow>> {
    const fields = entity.storedFields
      .filter(({ isWriteOnly, type }) => !isWriteOnly && !type.isFile)
      .map(({ name }) => name)
      .filter((name) => name !== 'id' && items.some(({ row }) => name in row));
    if (fields.length === 0) return new Map();
    const ids = items.flatMap(({ row }) => (entity.idField.coerce(row.id) as Id | undefined) ?? []);
    const { rows } = await this.plain.list(entity, { filter: oneOf('id', ids), select: { fields } });
    return new Map(rows.map((row) => [row.id, row]));
  }

  /** Gives the entries that stay as they were written. */
  private async revert(action: Action, entity: EntityInfo, entries: readonly Entry[]): Promise<Entry[]> {
    // The last write is taken back first, as it may hold a unique value that an earlier one gave up.
    const open = entries.filter(({ before }) => action === 'create' || before).toReversed();
    if (open.length === 0) return [];
    const rows = open.map(({ item, id, before = {} }) => ({
      ...Object.fromEntries(Object.entries(before).filter(([name]) => name in item.row)),
      id,
    }));
    try {
      await this.send(action === 'create' ? 'delete' : 'update', entity, rows);
      return [];
    } catch (error) {
      return open.filter((_, at) => !(error instanceof BatchRefusal && error.written.has(at)));
    }
  }
}
