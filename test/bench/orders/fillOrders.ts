import { createServer } from 'entity-admin/server';
import { insertBySql } from '../fillDatabase.js';
import { ACCOUNT, Customer, Staff } from '../models.js';
import { orderModels, Product } from './models.js';

export const ORDERS = 100_000;
export const LINES_EACH = 5;
/** The last order has so many lines. */
export const MOST_LINES = 200;

const named = (name: string) => Array.from({ length: 1000 }, (_, at) => ({ name: `${name} ${at + 1}` }));

function insertSql(table: string, count: number, columns: string, values: string): string {
  const stamp = `'2025-01-01T00:00:00.000Z'`;
  return `with recursive numbers(n) as (select cast(1 as bigint) union all select n + 1 from numbers where n < ${count})
    insert into "${table}" (${columns}, created, modified, _version) select ${values}, ${stamp}, ${stamp}, 1 from numbers;`;
}

export async function fillOrders(database: string): Promise<void> {
  const server = await createServer({ models: orderModels, database });
  await server.system.create(Staff, [
    { email: ACCOUNT.username, password: ACCOUNT.password, groups: ['Staff'] },
  ]);
  await server.system.create(Customer, named('Customer'));
  await server.system.create(Product, named('Product'));
  await server.close();
  await insertBySql(database, (isPostgres) => {
    const price = `(1 + n * 7919 % 97) || '.' || (10 + n % 90)`;
    const order = `case when n > ${(ORDERS - 1) * LINES_EACH} then ${ORDERS} else 1 + (n - 1) / ${LINES_EACH} end`;
    return (
      insertSql('Order', ORDERS, 'status, "customerId"', `'OPEN', 1 + n * 31 % 997`) +
      insertSql(
        'Line',
        (ORDERS - 1) * LINES_EACH + MOST_LINES,
        '"orderId", "productId", quantity, "unitPrice"',
        `${order}, 1 + n * 37 % 991, 1 + n % 9, ${isPostgres ? `cast(${price} as numeric)` : price}`,
      )
    );
  });
}
