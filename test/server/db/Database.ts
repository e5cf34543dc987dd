import { CompiledQuery, sql, type Kysely } from 'kysely';
import type { Broadcast } from '../live/ChangeHub.js';
import { probe } from '../probe.js';
import type { Sql, SqlDialect } from './SqlDialect.js';

export type RawRow = Record<string, unknown>;
export type AnyKysely = Kysely<Record<string, RawRow>>;

/** How long a transaction waits for another process to finish writing to a SQLite file. */
const PATIENCE_MS = 30_000;

/** Somewhere to run SQL: a database, or a transaction in one. */
export abstract class Connection {
  abstract readonly database: Database;

  constructor(
    readonly kysely: AnyKysely,
    readonly dialect: SqlDialect,
  ) {}

  query(statement: Sql): Promise<RawRow[]> {
    return this.execute(statement.compile(this.kysely));
  }

  queryText(text: string, parameters: unknown[] = []): Promise<RawRow[]> {
    return this.execute(CompiledQuery.raw(text, parameters));
  }

  private async execute(statement: CompiledQuery): Promise<RawRow[]> {
    probe.active?.statement(statement.sql, statement.parameters, this instanceof Transaction);
    const { rows } = await this.kysely.executeQuery(statement);
    return rows as RawRow[];
  }

  /** All or nothing. Inside a transaction, a failure undoes this work and leaves the rest. */
  abstract atomically<T>(work: (transaction: Transaction) => Promise<T>): Promise<T>;
}

export class Transaction extends Connection {
  isOpen = true;
  private readonly callbacks: (() => void)[] = [];
  /** Savepoints nest, so work that is started side by side has to take turns. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    readonly database: Database,
    kysely: AnyKysely,
  ) {
    super(kysely, database.dialect);
  }

  afterCommit(callback: () => void): void {
    this.callbacks.push(callback);
  }

  /** Runs work in this transaction, and gives what is to follow its commit. */
  async host<T>(
    work: (transaction: Transaction) => Promise<T>,
  ): Promise<{ result: T; callbacks: (() => void)[] }> {
    try {
      return { result: await work(this), callbacks: this.callbacks };
    } finally {
      await this.turn;
      this.isOpen = false;
    }
  }

  atomically<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const done = this.turn.then(async () => {
      await this.query(sql`savepoint nested`);
      try {
        const { result, callbacks } = await new Transaction(this.database, this.kysely).host(work);
        this.callbacks.push(...callbacks);
        return result;
      } catch (error) {
        await this.query(sql`rollback to savepoint nested`);
        throw error;
      } finally {
        await this.query(sql`release savepoint nested`);
      }
    });
    this.turn = done.catch(() => undefined);
    return done;
  }
}

export class Database extends Connection {
  readonly database = this;
  /** Like `atomically`, where work may share its commit with other work. It may be run a second time. */
  inSharedCommit?: <T>(work: (transaction: Transaction) => Promise<T>) => Promise<T>;

  constructor(
    kysely: AnyKysely,
    dialect: SqlDialect,
    /** How changes reach other processes, where the database can carry them. */
    readonly broadcast?: Broadcast,
  ) {
    super(kysely, dialect);
  }

  async atomically<T>(work: (transaction: Transaction) => Promise<T>, patience = PATIENCE_MS): Promise<T> {
    const giveUpAt = performance.now() + patience;
    for (;;) {
      let hasBegun = false;
      try {
        const { result, callbacks } = await this.kysely.transaction().execute((kysely) => {
          hasBegun = true;
          return new Transaction(this, kysely).host(work);
        });
        for (const callback of callbacks) callback();
        return result;
      } catch (error) {
        if (hasBegun || this.dialect.classify(error) !== 'contention' || performance.now() > giveUpAt)
          throw error;
        await new Promise((resolve) => setTimeout(resolve, Math.random() * 10));
      }
    }
  }

  async close(): Promise<void> {
    await this.broadcast?.close();
    await this.kysely.destroy();
  }
}
