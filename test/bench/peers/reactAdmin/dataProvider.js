const ANSWERS = Array.from({ length: 60 }, (_, at) => `answer${at + 1}`);

const FIELDS = {
  sales: 'id title status quantity amount due customerId sellerId',
  customers: 'id name',
  staffMembers: 'id name',
  surveys: `id ${ANSWERS.join(' ')}`,
};

async function graphql(query, variables) {
  const xsrf = /XSRF-TOKEN=([^;]*)/.exec(document.cookie)[1];
  const headers = { 'content-type': 'application/json', 'x-xsrf-token': xsrf };
  const response = await fetch('/api/graphql', {
    method: 'POST',
    headers,
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  if (errors) throw new Error(errors[0].message);
  return data;
}

const getMany = (resource, { ids }) =>
  graphql(`query ($ids: [ID]) { data: ${resource}(ids: $ids) { ${FIELDS[resource]} } }`, { ids });

/** The reads that the benchmark needs, by plain `fetch`, so that react-admin carries no GraphQL client. */
export const dataProvider = {
  async getList(resource, { pagination: { page, perPage }, sort }) {
    const { data, total } = await graphql(
      `query ($orderBy: [OrderByGraph], $skip: Int, $take: Int) {
        data: ${resource}(orderBy: $orderBy, skip: $skip, take: $take) { ${FIELDS[resource]} }
        total: ${resource}Connection { totalCount }
      }`,
      {
        orderBy: [{ path: sort.field, descending: sort.order === 'DESC' }],
        skip: (page - 1) * perPage,
        take: perPage,
      },
    );
    return { data, total: total.totalCount };
  },
  getMany,
  getOne: async (resource, { id }) => ({ data: (await getMany(resource, { ids: [id] })).data[0] }),
};

export { ANSWERS };
