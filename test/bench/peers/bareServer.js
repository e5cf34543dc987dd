// The floor for the list: hand-written SQL, with no sign-in, no GraphQL and no framework.
import { listen } from './listen.js';
import { openDatabase } from './openDatabase.js';

const { pool, sqlite } = openDatabase(process.argv[2]);
const mark = pool ? '$1' : '?';
const page = `select s.id, s.title, s.status, s.quantity, s.amount, s.due, c.name as customer, e.name as seller
  from "Sale" s left join "Customer" c on c.id = s."customerId" left join "Staff" e on e.id = s."sellerId"
  where s.region = ${mark} order by s.due nulls first, s.id limit 50`;
const count = `select count(*) as count from "Sale" where region = ${mark}`;

function runner(text) {
  const statement = sqlite?.prepare(text);
  return statement
    ? (value) => statement.all(value)
    : async (value) => (await pool.query(text, [value])).rows;
}
const [selectPage, selectCount] = [runner(page), runner(count)];

listen(async () => {
  const [rows, [total]] = await Promise.all([selectPage(1), selectCount(1)]);
  const items = rows.map((row) => ({
    ...row,
    customer: { name: row.customer },
    seller: { name: row.seller },
  }));
  return { data: { items, totalCount: Number(total.count) } };
});
