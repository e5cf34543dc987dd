import { REGIONS } from '../fillDatabase.js';

export interface Workload {
  name: string;
  ours: string;
  remult: string;
  /** The variables of the `n`th request, in a table of `sales` rows. */
  variables(n: number, sales: number): object;
}

const FIELDS = 'id title status quantity amount due customer { name } seller { name }';

/** A row that the user may read, spread over the whole table. */
const idOf = (n: number, sales: number) => String(((n * 7919) % (sales / REGIONS)) * REGIONS + 1);

export const WORKLOADS: Workload[] = [
  {
    name: 'sorted page and count',
    ours: `{ page: salesConnection(first: 50, orderBy: [{ path: "due" }]) { items { ${FIELDS} } totalCount } }`,
    remult: `{ page: sales(limit: 50, orderBy: { due: ASC, id: ASC }) { items { ${FIELDS} } totalCount } }`,
    variables: () => ({}),
  },
  {
    name: 'one row',
    ours: `query ($id: ID!) { sale(id: $id) { ${FIELDS} } }`,
    remult: `query ($id: ID!) { sale(id: $id) { ${FIELDS} } }`,
    variables: (n, sales) => ({ id: idOf(n, sales) }),
  },
  {
    name: 'one update',
    ours: 'mutation ($id: ID!, $quantity: Int) { updateSale(sales: [{ id: $id, quantity: $quantity }]) { id quantity } }',
    remult:
      'mutation ($id: ID!, $quantity: Int) { updateSale(id: $id, patch: { quantity: $quantity }) { sale { id quantity } } }',
    variables: (n, sales) => ({ id: idOf(n, sales), quantity: 100 + n }),
  },
  {
    name: 'search and count',
    ours: `{ page: salesConnection(first: 50, where: [{ path: "title", comparison: contains, value: "express", case: ORDINAL_IGNORE_CASE }]) { items { ${FIELDS} } totalCount } }`,
    remult: `{ page: sales(limit: 50, orderBy: { id: ASC }, where: { title: { contains: "express" } }) { items { ${FIELDS} } totalCount } }`,
    variables: () => ({}),
  },
];
