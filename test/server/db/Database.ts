import { CompiledQuery, type Kysely } from 'kysely';
import { probe } from '../probe.js';
import type { Broadcast } from './Broadcast.js';
import type { QueryClock } from './QueryClock.js';
import type { Sql, SqlDialect } from './SqlDialect.js';

export type RawRow = Record<string, unknown>;
export type AnyKysely = Kysely<Record<string, RawRow>>;

export interface QueryOptions {
  /** Takes each row as it arrives, and the result is empty. By throwing, it ends the statement with that error. */
  onRow?: ((row: RawRow) => void) | undefined;
}

/** What the drivers get through Kysely. They stop the statement when its clock says so. */
export interface Statement extends CompiledQuery, QueryOptions {
  clock?: QueryClock | undefined;
}

/** Where a database's tables are. In SQLite, a table's schema is undefined. */
export interface Schemas {
  /** Where an existing table is looked for if its name has no schema, in order. */
  searched: readonly (string | undefined)[];
  /** Where the server's own tables go. */
  own: string | undefined;
  /** Makes that schema where it may be missing. */
  makeOwn?: (transaction: Transaction) => Promise<void>;
}

/** How long to wait for another process that has locked a SQLite file. */
export const PATIENCE_MS = 30_000;

/** A random pause, so that two processes that wait for the same lock do not keep meeting. */
export const pauseForLock = (): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, Math.random() * 10));

/** Somewhere to run SQL: a database, or a transaction in one. */
export abstract class Connection {
  abstract readonly database: Database;

  constructor(
    readonly kysely: AnyKysely,
    readonly dialect: SqlDialect,
    /** Undefined where statements may take any time. */
    readonly clock?: QueryClock,
  ) {}

  query(statement: Sql, { onRow }: QueryOptions = {}): Promise<RawRow[]> {
    return this.execute({ ...statement.compile(this.kysely), clock: this.clock, onRow });
  }

  queryText(text: string, parameters: unknown[] = []): Promise<RawRow[]> {
    return this.execute({ ...CompiledQuery.raw(text, parameters), clock: this.clock });
  }

  /** The same place, for statements under another clock. */
  timedBy(clock: QueryClock | undefined): Connection {
    return clock === this.clock ? this : new TimedConnection(this, clock);
  }

  abstract execute(statement: Statement): Promise<RawRow[]>;

  /** All or nothing. Inside a transaction, a failure undoes this work and leaves the rest. */
  abstract atomically<T>(
    work: (transaction: Transaction) => Promise<T>,
    options?: { clock?: QueryClock | undefined },
  ): Promise<T>;
}

class TimedConnection extends Connection {
  readonly database: Database;

  constructor(
    private readonly inner: Connection,
    clock: QueryClock | undefined,
  ) {
    super(inner.kysely, inner.dialect, clock);
    this.database = inner.database;
  }

  execute(statement: Statement): Promise<RawRow[]> {
    return this.inner.execute(statement);
  }

  atomically<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.inner.atomically(work, { clock: this.clock });
  }
}

/** `commit` is the same object for all the callbacks of one commit. */
type Callback = (commit: object) => void;

export class Transaction extends Connection {
  isOpen = true;
  private readonly callbacks: Callback[] = [];
  /** Savepoints nest, so work that is started side by side has to take turns. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly database: Database,
    kysely: AnyKysely,
    clock: QueryClock | undefined,
    /** Shared by all levels of one transaction. After a failure that could not be undone, nothing may be committed. */
    private readonly fate: { ruin?: { cause: unknown } } = {},
  ) {
    super(kysely, database.dialect, clock);
  }

  async execute(statement: Statement): Promise<RawRow[]> {
    if (this.fate.ruin) throw this.fate.ruin.cause;
    probe.active?.statement(statement.sql, statement.parameters, true);
    return (await this.kysely.executeQuery<RawRow>(statement)).rows;
  }

  afterCommit(callback: Callback): void {
    this.callbacks.push(callback);
  }

  /** Runs work in this transaction, and gives what is to follow its commit. */
  async host<T>(
    work: (transaction: Transaction) => Promise<T>,
  ): Promise<{ result: T; callbacks: Callback[] }> {
    let result: T;
    try {
      result = await work(this);
    } finally {
      await this.turn;
      this.isOpen = false;
    }
    if (this.fate.ruin) throw this.fate.ruin.cause;
    return { result, callbacks: this.callbacks };
  }

  atomically<T>(
    work: (transaction: Transaction) => Promise<T>,
    { clock }: { clock?: QueryClock | undefined } = this,
  ): Promise<T> {
    // These have no clock, as they have to run when the time is up too.
    const control = (text: string) => this.execute(CompiledQuery.raw(text));
    const done = this.turn.then(async () => {
      await control('savepoint nested');
      try {
        const nested = new Transaction(this.database, this.kysely, clock, this.fate);
        const { result, callbacks } = await nested.host(work);
        await control('release savepoint nested');
        for (const callback of callbacks) this.callbacks.push(callback);
        return result;
      } catch (cause) {
        await control('rollback to savepoint nested')
          .then(() => control('release savepoint nested'))
          .catch(() => (this.fate.ruin ??= { cause }));
        throw cause;
      }
    });
    this.turn = done.catch(() => undefined);
    return done;
  }
}

export class Database extends Connection {
  readonly database = this;
  /** Like `atomically`, where work may share its commit with other work. It may be run a second time. */
  inSharedCommit?: <T>(work: (transaction: Transaction) => Promise<T>, clock?: QueryClock) => Promise<T>;

  constructor(
    kysely: AnyKysely,
    dialect: SqlDialect,
    /** How changes reach other processes, where the database can carry them. */
    readonly broadcast?: Broadcast,
    readonly schemas: Schemas = { searched: [undefined], own: undefined },
  ) {
    super(kysely, dialect);
  }

  async execute(statement: Statement): Promise<RawRow[]> {
    probe.active?.statement(statement.sql, statement.parameters, false);
    const { rows } = await this.patiently(
      () => this.kysely.executeQuery<RawRow>(statement),
      () => this.dialect.mayFindLocked,
    );
    return rows;
  }

  async atomically<T>(
    work: (transaction: Transaction) => Promise<T>,
    { clock, patience }: { clock?: QueryClock | undefined; patience?: number } = {},
  ): Promise<T> {
    let hasBegun = false;
    const attempt = () =>
      this.kysely.transaction().execute((kysely) => {
        hasBegun = true;
        return new Transaction(this, kysely, clock).host(work);
      });
    const { result, callbacks } = await this.patiently(attempt, () => !hasBegun, patience);
    for (const callback of callbacks) callback(callbacks);
    return result;
  }

  async close(): Promise<void> {
    await this.broadcast?.close();
    await this.kysely.destroy();
  }

  private async patiently<T>(
    attempt: () => Promise<T>,
    mayRepeat: () => boolean,
    patience = PATIENCE_MS,
  ): Promise<T> {
    const giveUpAt = performance.now() + patience;
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (!mayRepeat() || this.dialect.classify(error) !== 'contention' || performance.now() > giveUpAt)
          throw error;
        await pauseForLock();
      }
    }
  }
}
