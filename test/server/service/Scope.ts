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
import type { Surroundings } from '../Platform.js';
import { probe } from '../probe.js';
import { Table } from '../sql/Table.js';
import { SYSTEM, type Caller } from './Caller.js';
import { HookCall } from './hooks/HookCall.js';
import type { HookWrites } from './hooks/HookWrites.js';
import type { Meter } from './Meter.js';

interface Circumstances {
  transactions?: readonly Transaction[];
  meter?: Meter | undefined;
  /** Whether the time limit is for each statement, as in an import, and not for all of them together. */
  isLongRunning?: boolean;
  /** The file parts of a multipart request, by the id that stands for each. */
  uploads?: ReadonlyMap<string, File> | undefined;
  /** The hook whose `database` this is. */
  hook?: HookCall | undefined;
  /** Those of the mutation that this is the scope of. */
  hookWrites?: HookWrites;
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
    return new Scope(this.core, SYSTEM, { transactions: this.transactions, hook: this.hook });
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

  /** Whether work could share its commit. It would run in another request's async context, so it must carry none of its own. */
  mayShareCommit(entity: EntityInfo): boolean {
    const isAlone = this.transactions.length === 0 && !this.hook && !probe.active;
    return isAlone && this.core.databaseOf(entity).inSharedCommit !== undefined;
  }

  atomically<T>(
    place: EntityInfo | Database | undefined,
    work: (scope: Scope, transaction: Transaction) => Promise<T>,
    { sharesCommit = false } = {},
  ): Promise<T> {
    const connection = this.connection(place);
    const outer = this.transactions;
    const inside = (transaction: Transaction) =>
      work(this.with({ transactions: [...outer, transaction] }), transaction);
    const { inSharedCommit } = connection.database;
    return sharesCommit && inSharedCommit
      ? inSharedCommit(inside, connection.clock)
      : connection.atomically(inside);
  }

  /** Runs the app's own code, so that what it asks of `server.system` joins these transactions. */
  hosting<T>(work: () => Promise<T>): Promise<T> {
    return this.core.platform.ambient.run({ transactions: this.transactions, hook: this.hook }, work);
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

  get transactions(): readonly Transaction[] {
    const own = this.circumstances.transactions ?? [];
    const ambient = this.ambient?.transactions ?? [];
    return ambient.length > own.length ? ambient : own;
  }

  /** The innermost hook that this runs inside, by its `database` or by `server.system`. */
  get hook(): HookCall | undefined {
    const hook = this.ambient?.hook;
    return hook instanceof HookCall ? hook : this.circumstances.hook;
  }

  /** A timer that a hook has set keeps its async context, but is no part of its transaction once the hook is over. */
  private get ambient(): Surroundings | undefined {
    const ambient = this.core.platform.ambient.current();
    return ambient?.hook instanceof HookCall && ambient.hook.isOver ? undefined : ambient;
  }
}
