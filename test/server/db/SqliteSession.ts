import {
  SqliteDriver,
  type DatabaseConnection,
  type QueryResult,
  type SqliteDialectConfig,
  type SqliteStatement,
} from 'kysely';
import { PATIENCE_MS, pauseForLock, type RawRow, type Statement } from './Database.js';
import type { QueryClock } from './QueryClock.js';

/** The one connection to a SQLite database. */
export class SqliteSession implements DatabaseConnection {
  /** What made SQLite roll the whole transaction back, as a full disk does. Later statements would each be committed. */
  ruin: { cause: unknown } | undefined;
  private clock: QueryClock | undefined;

  constructor(
    private readonly handle: { readonly inTransaction?: boolean },
    private readonly prepare: (text: string) => SqliteStatement,
  ) {}

  /** Throws where the running statement's time is up. */
  checkTime(): void {
    const overrun = this.clock?.overrun;
    if (overrun) throw overrun;
  }

  async executeQuery<Row>(statement: Statement): Promise<QueryResult<Row>> {
    if (this.ruin) throw this.ruin.cause;
    const wasInTransaction = this.handle.inTransaction;
    statement.clock?.start();
    this.clock = statement.clock;
    try {
      return { rows: this.run(statement) as Row[] };
    } catch (cause) {
      if (wasInTransaction && !this.handle.inTransaction) this.ruin = { cause };
      throw cause;
    } finally {
      this.clock?.stop();
      this.clock = undefined;
    }
  }

  streamQuery(): never {
    throw new Error('Rows are streamed with onRow.');
  }

  private run({ sql, parameters, onRow }: Statement): unknown[] {
    const prepared = this.prepare(sql);
    if (!prepared.reader) prepared.run(parameters);
    else if (!onRow) return prepared.all(parameters);
    else for (const row of prepared.iterate(parameters)) onRow(row as RawRow);
    return [];
  }
}

/** Kysely's driver, which makes callers take turns, with the session as its connection. */
export class SqliteSessionDriver extends SqliteDriver {
  constructor(
    config: SqliteDialectConfig,
    private readonly session: SqliteSession,
  ) {
    super(config);
  }

  override async acquireConnection(): Promise<DatabaseConnection> {
    await super.acquireConnection();
    this.session.ruin = undefined;
    return this.session;
  }

  /** Without a write-ahead log, as in a file that another program keeps, a commit has to wait for all readers. */
  override async commitTransaction(connection: DatabaseConnection): Promise<void> {
    for (const giveUpAt = performance.now() + PATIENCE_MS; ; await pauseForLock()) {
      try {
        return await super.commitTransaction(connection);
      } catch (error) {
        if ((error as { code?: string }).code !== 'SQLITE_BUSY' || performance.now() > giveUpAt) throw error;
      }
    }
  }

  /** It fails where there is no transaction left, and that must not hide why. */
  override async rollbackTransaction(connection: DatabaseConnection): Promise<void> {
    await super.rollbackTransaction(connection).catch(() => undefined);
  }
}
