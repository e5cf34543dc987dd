// Remult's GraphQL over the same tables, with the same rule. It is spared a session lookup, and parses each document once.
import { buildSchema, execute, parse } from 'graphql';
import { describeEntity, Fields, Relations, remult, SqlDatabase, Validators, withRemult } from 'remult';
import { initAsyncHooks } from 'remult/async-hooks';
import { remultGraphql } from 'remult/graphql';
import { PostgresDataProvider } from 'remult/postgres';
import { BetterSqlite3DataProvider } from 'remult/remult-better-sqlite3';
import { listen } from './listen.js';
import { openDatabase } from './openDatabase.js';

class Customer {}
class Staff {}
class Sale {}

const named = () => ({ id: Fields.autoIncrement(), name: Fields.string() });
describeEntity(Customer, 'customers', named(), { dbName: 'Customer', allowApiRead: true });
describeEntity(Staff, 'staffMembers', named(), { dbName: 'Staff', allowApiRead: true });
describeEntity(
  Sale,
  'sales',
  {
    // Remult sorts by the keys of `orderBy` in the order in which the fields are declared.
    due: Fields.string(),
    id: Fields.autoIncrement(),
    title: Fields.string({ validate: Validators.required }),
    status: Fields.string(),
    quantity: Fields.integer({ validate: Validators.min(0) }),
    amount: Fields.string(),
    region: Fields.integer(),
    customerId: Fields.integer(),
    sellerId: Fields.integer(),
    customer: Relations.toOne(() => Customer, 'customerId'),
    seller: Relations.toOne(() => Staff, 'sellerId'),
  },
  {
    dbName: 'Sale',
    allowApiRead: true,
    allowApiUpdate: true,
    apiPrefilter: () => ({ region: remult.user.region }),
  },
);

const { pool, sqlite } = openDatabase(process.argv[2]);
const provider = pool
  ? new PostgresDataProvider(pool, { orderByNullsFirst: true })
  : new BetterSqlite3DataProvider(sqlite);
const dataProvider = new SqlDatabase(provider);
const { typeDefs, resolvers } = remultGraphql({ entities: [Sale, Customer, Staff] });
const schema = buildSchema(typeDefs);
for (const [type, byField] of Object.entries(resolvers)) {
  for (const [name, resolve] of Object.entries(byField))
    schema.getType(type).getFields()[name].resolve = resolve;
}
const documents = new Map();
initAsyncHooks();

listen(({ query, variables }) => {
  if (!documents.has(query)) documents.set(query, parse(query));
  const run = () => {
    remult.user = { id: '1', region: 1 };
    return execute({ schema, document: documents.get(query), variableValues: variables });
  };
  return withRemult(run, { dataProvider });
});
