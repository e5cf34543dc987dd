import { recordChanges } from 'entity-admin/testing';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { NO_CHANGES, startCompanies } from './startCompanies.js';

const app = await startCompanies();
const { visitor, server } = app;
afterAll(() => app.close());
beforeEach(app.reset);

const PATH = '/api/entity/Company';

test.each([
  ['', [1, 4, 6, 7]],
  ['?pageNo=1&pageSize=3', [1, 4, 6]],
  ['?pageNo=2&pageSize=3', [7]],
  ['?pageNo=3&pageSize=3', []],
])('GET %s gives the rows %j and the count of all', async (search, ids) => {
  expect((await visitor.rest('GET', PATH + search)).body).toMatchObject({
    data: ids.map((id) => ({ id })),
    count: 4,
  });
});

test('GET /:id gives the row', async () => {
  const instant = expect.stringMatching(/^\d{4}-.*T.*Z$/);
  expect((await visitor.rest('GET', `${PATH}/4`)).body).toMatchObject({
    id: 4,
    content: 'Company2',
    created: instant,
    modified: instant,
  });
});

test('POST creates a row, PUT updates it and DELETE deletes it', async () => {
  const { body: created } = await visitor.rest('POST', PATH, { content: 'New' });
  const stored = () => visitor.rest('GET', `${PATH}/${created.id}`);
  expect((await stored()).body).toEqual({ ...created, content: 'New' });
  expect((await visitor.rest('PUT', PATH, { ...created, content: 'Renamed' })).status).toBe(200);
  expect((await stored()).body.content).toBe('Renamed');
  expect((await visitor.rest('DELETE', `${PATH}/${created.id}`)).body).toEqual({ id: created.id });
  expect((await stored()).status).toBe(404);
});

test('a list in the body is written as one, and answered with a list', async () => {
  const { body } = await visitor.rest('POST', PATH, [{ content: 'A' }, { content: 'B' }]);
  expect(body).toMatchObject([{ content: 'A' }, { content: 'B' }]);
});

test.each([
  [PATH, { content: 'In chunks' }],
  ['/api/graphql', { query: 'mutation { createCompany(companies: [{ content: "In chunks" }]) { id } }' }],
])('%s takes a body that comes in chunks, with no declared length', async (path, value) => {
  const body = new Blob([JSON.stringify(value)]).stream();
  const init = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body, duplex: 'half' };
  const { added } = await recordChanges(server, () => visitor.fetch(path, init));
  expect(added).toMatchObject({ Company: [{ content: 'In chunks' }] });
});

test.each([
  ['GET', '/api/entity/Nope', undefined, 404, 'NOT_FOUND'],
  ['GET', `${PATH}/x`, undefined, 404, 'NOT_FOUND'],
  ['GET', `${PATH}?pageNo=0`, undefined, 400, 'BAD_QUERY'],
  ['GET', `${PATH}?pageSize=many`, undefined, 400, 'BAD_QUERY'],
  ['POST', PATH, { content: 'x'.repeat(41) }, 400, 'VALIDATION'],
  ['POST', PATH, { contnet: 'x' }, 400, 'BAD_QUERY'],
  ['POST', PATH, [null], 400, 'BAD_QUERY'],
  ['POST', '/api/entity/Memo', {}, 401, 'UNAUTHENTICATED'],
  ['PUT', PATH, { content: 'x' }, 400, 'BAD_QUERY'],
  ['PUT', PATH, { id: 99, content: 'x' }, 404, 'NOT_FOUND'],
  ['PUT', PATH, { id: 1, content: 'x', _version: 99 }, 409, 'CONFLICT'],
  ['DELETE', `${PATH}/1`, undefined, 409, 'CONFLICT'],
  ['DELETE', `${PATH}/99`, undefined, 404, 'NOT_FOUND'],
])('%s %s with %j gives %i %s and changes nothing', async (method, path, body, status, code) => {
  const changes = await recordChanges(server, async () => {
    expect(await visitor.rest(method, path, body)).toMatchObject({
      status,
      body: { errors: [{ extensions: { code } }] },
    });
  });
  expect(changes).toEqual(NO_CHANGES);
});

describe('/export', () => {
  const contentsOf = (csv) => csv.match(/Company\d/g);

  test('by GET gives all rows as CSV', async () => {
    const { headers, body } = await visitor.rest('GET', `${PATH}/export`);
    expect(headers.get('content-type')).toContain('text/csv');
    expect(contentsOf(body)).toEqual(['Company1', 'Company2', 'Company3', 'Company4']);
  });

  test('by POST gives the rows that match the conditions', async () => {
    const conditions = [[{ path: 'id', comparison: 'greaterThan', value: 4 }]];
    const { body } = await visitor.rest('POST', `${PATH}/export`, { conditions });
    expect(contentsOf(body)).toEqual(['Company3', 'Company4']);
  });
});
