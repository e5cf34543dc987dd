import type { DatabaseConnection, QueryResult } from 'kysely';
import pg from 'pg';
import type { RawRow, Statement } from '../db/Database.js';
import { overLimit } from '../errors.js';
import type { PreparedNames } from './PreparedNames.js';
import { watchStatement } from './watchStatement.js';

/** "cached plan must not change result type": a migration has changed a column that the statement reads. */
const OUTDATED = '0A000';
const CANCELLED = '57014';
/** "current transaction is aborted", which says nothing of why. */
const ABORTED = '25P02';

const TOO_SLOW = 'The database stopped the query, as it took too long.';

type Result = pg.QueryResult<RawRow>;

/** One connection of the pool. */
export class PostgresSession implements DatabaseConnection {
  private isInTransaction = false;
  private isFit = true;
  /** Why the connection was lost. */
  private loss: Error | undefined;
  /** The error that has aborted the transaction, if it is aborted. */
  private lastFailure: unknown;

  constructor(
    private readonly client: pg.PoolClient,
    private readonly names: PreparedNames,
  ) {
    client.on('error', (error) => (this.loss ??= error));
  }

  async begin(): Promise<void> {
    await this.send({ sql: 'begin', parameters: [] });
    this.isInTransaction = true;
  }

  async commit(): Promise<void> {
    const { command } = await this.send({ sql: 'commit', parameters: [] });
    // That is how an aborted transaction answers.
    if (command === 'ROLLBACK') throw this.lastFailure;
  }

  /** It never fails, as that would hide what led to it. Closing the connection rolls back too. */
  async rollBack(): Promise<void> {
    await this.send({ sql: 'rollback', parameters: [] }).catch(() => (this.isFit = false));
  }

  release(): void {
    this.isInTransaction = false;
    this.lastFailure = undefined;
    this.client.release(!this.isFit);
  }

  async executeQuery<Row>(statement: Statement): Promise<QueryResult<Row>> {
    const { clock, onRow } = statement;
    // The client may have left while the statement waited for a connection. A write that has begun goes on.
    const cancellation = this.isInTransaction ? undefined : clock?.cancellation;
    if (cancellation) throw cancellation;
    clock?.start();
    /** Why the rest of the rows are not wanted. */
    let stop: { cause: unknown } | undefined;
    const take = (row: RawRow) => {
      try {
        if (!stop) onRow?.(row);
      } catch (cause) {
        stop = { cause };
      }
    };
    let expiry: Error | undefined;
    const isUnwanted = () => {
      expiry = clock?.overrun ?? clock?.cancellation;
      // Cancelling aborts a transaction, which is too much where the caller has merely had enough rows.
      return expiry !== undefined || (stop !== undefined && !this.isInTransaction);
    };
    const endWatch = clock || onRow ? watchStatement(this.client, isUnwanted) : undefined;
    let rows: RawRow[] | undefined;
    try {
      ({ rows } = await this.send(statement, onRow && take));
    } catch (error) {
      // A role's own `statement_timeout` is a limit too.
      const isTooSlow = clock && error instanceof pg.DatabaseError && error.code === CANCELLED;
      this.lastFailure = expiry ?? stop?.cause ?? (isTooSlow ? overLimit(TOO_SLOW) : error);
      throw this.lastFailure;
    } finally {
      clock?.stop();
      await endWatch?.();
    }
    if (stop) throw stop.cause;
    // A script of several statements has none.
    return { rows: (rows as Row[] | undefined) ?? [] };
  }

  streamQuery(): never {
    throw new Error('Rows are streamed with onRow.');
  }

  private async send(
    { sql: text, parameters }: Pick<Statement, 'sql' | 'parameters'>,
    onRow?: (row: RawRow) => void,
  ): Promise<Result> {
    if (this.loss) throw this.loss;
    const start = performance.now();
    try {
      return await new Promise<Result>((resolve, reject) => {
        const config = { text, values: [...parameters], name: this.names.of(text, parameters) };
        const query = new pg.Query<RawRow>(config, (error, result) =>
          error ? reject(error) : resolve(result as Result),
        );
        if (onRow) {
          query.on('row', (row, result) => {
            // pg would keep them all.
            result?.rows.pop();
            onRow(row);
          });
        }
        this.client.query(query);
      });
    } catch (error) {
      const code = error instanceof pg.DatabaseError ? error.code : undefined;
      if (code === ABORTED && this.lastFailure) throw this.lastFailure;
      if (code === OUTDATED) this.names.forget(text);
      // The connection is gone or going, or its statement may still be running.
      if (code === undefined || /^(57P|25P0[34]|08)/.test(code)) {
        this.isFit = false;
        this.loss ??= error as Error;
      }
      // The stack that pg gives leads to its socket.
      Error.captureStackTrace(error as Error);
      throw (this.lastFailure = error);
    } finally {
      this.names.noteDuration(text, performance.now() - start);
    }
  }
}
