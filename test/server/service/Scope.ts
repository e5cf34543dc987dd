import type { CrudService } from '../../../src/model/CrudService.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { Access } from '../../../src/security/Access.js';
import type { Core } from '../Core.js';
import {
  Database,
  type Connection,
  type QueryOptions,
  type RawRow,
  type Transaction,
} from '../db/Database.js';
import { QueryClock } from '../db/QueryClock.js';
import type { Sql } from '../db/SqlDialect.js';
import { probe } from '../probe.js';
import { Table } from '../sql/Table.js';
import { SYSTEM, type Caller } from './Caller.js';
import type { Meter } from './Meter.js';

interface Circumstances {
  transactions?: readonly Transaction[];
  meter?: Meter | undefined;
  /** Whether the time limit is for each statement, as in an import, and not for all of them together. */
  isLongRunning?: boolean;
  /** The file parts of a multipart request, by the id that stands for each. */
  uploads?: ReadonlyMap<string, File> | undefined;
}

/** Who is calling, and inside which transactions. Every function of the service takes one. */
export class Scope {
  readonly access: Access;

  constructor(
    readonly core: Core,
    readonly caller: Caller,
    readonly circumstances: Circumstances = {},
  ) {
    this.access = caller.access;
  }

  get asSystem(): Scope {
    return new Scope(this.core, SYSTEM, { transactions: this.transactions });
  }

  /** This scope as the app's own code works with it. */
  get service(): CrudService {
    return this.core.serviceOf(this);
  }

  limit(name: 'rows' | 'batch' | 'queryDepth' | 'uploadBytes'): number {
    return this.caller.isSystem ? Infinity : this.core.limits[name];
  }

  /** The innermost open transaction in a database, or in an entity's, else that database. */
  connection(place?: EntityInfo | Database): Connection {
    const database = place instanceof Database ? place : this.core.databaseOf(place);
    const open = this.transactions.findLast(
      (transaction) => transaction.isOpen && transaction.database === database,
    );
    return (open ?? database).timedBy(this.clock);
  }

  table(entity: EntityInfo): Table {
    return new Table(this.core.tableOf(entity));
  }

  /** Runs a select that counts towards the request's cost. */
  async read(place: EntityInfo | Database, statement: Sql, onRow?: QueryOptions['onRow']): Promise<RawRow[]> {
    await this.circumstances.meter?.beforeRead();
    return this.connection(place).query(statement, { onRow });
  }

  atomically<T>(
    entity: EntityInfo | undefined,
    work: (scope: Scope, transaction: Transaction) => Promise<T>,
    { mayShareCommit = false } = {},
  ): Promise<T> {
    const connection = this.connection(entity);
    const outer = this.transactions;
    const inside = (transaction: Transaction) =>
      work(this.with({ transactions: [...outer, transaction] }), transaction);
    // Shared work runs in another request's async context, so it must carry no transaction or recording of its own.
    const { inSharedCommit } = connection.database;
    return mayShareCommit && inSharedCommit && outer.length === 0 && !probe.active
      ? inSharedCommit(inside, connection.clock)
      : connection.atomically(inside);
  }

  /** Runs the app's own code, so that what it asks of `server.system` joins these transactions. */
  hosting<T>(work: () => Promise<T>): Promise<T> {
    return this.core.platform.ambient.run(this.transactions, work);
  }

  with(circumstances: Circumstances): Scope {
    return new Scope(this.core, this.caller, { ...this.circumstances, ...circumstances });
  }

  private get clock(): QueryClock | undefined {
    if (this.caller.isSystem) return undefined;
    const { meter, isLongRunning } = this.circumstances;
    if (meter && !isLongRunning) return meter.clock;
    return new QueryClock(this.core.limits.querySeconds, meter?.isCancelled, true);
  }

  private get transactions(): readonly Transaction[] {
    const own = this.circumstances.transactions ?? [];
    const ambient = this.core.platform.ambient.current();
    return ambient.length > own.length ? ambient : own;
  }
}
