import BetterSqlite from 'better-sqlite3';
import { createServer } from 'entity-admin/server';
import pg from 'pg';
import { ACCOUNT, Customer, models, Staff, Survey, SURVEY_FIELDS } from './models.js';

export const REGIONS = 20;
const CUSTOMERS = 1000;
const STAFF = 100;

const range = (count: number) => Array.from({ length: count }, (_, at) => at + 1);

/** The same rows on both databases. Row `n` is in region `n % REGIONS`; the signed-in user is in region 1. */
function salesSql(count: number, isPostgres: boolean): string {
  const due = isPostgres
    ? `date '2024-01-01' + (n * 37 % 1009)::int`
    : `date('2024-01-01', '+' || (n * 37 % 1009) || ' days')`;
  const amount = `(n * 7919 % 9973) || '.' || (10 + n % 90)`;
  const stamp = `'2025-01-01T00:00:00.000Z'`;
  return `with recursive numbers(n) as (select cast(1 as bigint) union all select n + 1 from numbers where n < ${count})
    insert into "Sale" (title, status, quantity, amount, due, "customerId", "sellerId", region, created, modified, _version)
    select (case when n % 997 = 0 then 'Express' else 'Standard' end) || ' delivery ' || n,
      case n / ${REGIONS} % 4 when 0 then 'OPEN' when 1 then 'PAID' when 2 then 'SENT' else 'DONE' end,
      n % 97, ${isPostgres ? `cast(${amount} as numeric)` : amount}, ${due},
      1 + n * 31 % ${CUSTOMERS - 3}, 1 + n % ${STAFF - 3}, n % ${REGIONS}, ${stamp}, ${stamp}, 1
    from numbers`;
}

export async function insertBySql(
  database: string,
  statementFor: (isPostgres: boolean) => string,
): Promise<void> {
  if (database.startsWith('postgres')) {
    const client = new pg.Client(database);
    await client.connect();
    // The references are right by construction, and checking two million of them would only take time.
    await client.query('set session_replication_role = replica');
    await client.query(statementFor(true));
    await client.query('vacuum analyze');
    await client.query('checkpoint');
    await client.end();
  } else {
    new BetterSqlite(database).exec(`pragma cache_size = -500000; ${statementFor(false)}`).close();
  }
}

/** Makes the tables through the server, and the sales in SQL, which is quicker for a million of them. */
export async function fillDatabase(database: string, sales: number): Promise<void> {
  const server = await createServer({ models, database });
  const staff = range(STAFF).map((n) => ({
    email: `staff${n}@example.com`,
    name: `Seller ${n}`,
    region: n % REGIONS,
    groups: ['Staff'],
  }));
  await server.system.create(
    Staff,
    staff.map((row, at) => (at === 0 ? { ...row, password: ACCOUNT.password } : row)),
  );
  await server.system.create(
    Customer,
    range(CUSTOMERS).map((n) => ({ name: `Customer ${n}` })),
  );
  await server.system.create(Survey, [Object.fromEntries(SURVEY_FIELDS.map((name) => [name, 'Yes']))]);
  await server.close();

  await insertBySql(database, (isPostgres) => salesSql(sales, isPostgres));
}
