import { badQuery } from '../../../src/query/EntityError.js';
import { ALL } from '../../../src/query/filter.js';
import { withIds } from '../../../src/query/withIds.js';
import type { Core } from '../Core.js';
import { notFound } from '../errors.js';
import { plainRow, planOf, wholeNumber } from '../service/Plan.js';
import { readPage, readRows } from '../service/readRows.js';
import { deleteByIds, writeRows, type WriteAction } from '../service/writes.js';
import { json, type Api, type ApiContext } from './Api.js';
import { authenticate } from './authenticate.js';
import { limitAnyBody, readJson } from './body.js';
import { entityInPath } from './entityInPath.js';

const PAGE_SIZE = 100;

export function addRestRoutes(api: Api, core: Core): void {
  const identified = authenticate(core);
  const writer = (action: WriteAction) => async (c: ApiContext) => {
    const plan = planOf(entityInPath(c));
    const body = await readJson(c, core);
    const rows = (await writeRows(c.get('scope'), action, plan, [body].flat())).map((row) =>
      plainRow(plan, row),
    );
    return json(c, Array.isArray(body) ? rows : rows[0]);
  };

  api.get('/api/entity/:name', identified, async (c) => {
    const plan = planOf(entityInPath(c));
    const pageNo = wholeNumber('pageNo', c.req.query('pageNo')) ?? 1;
    const pageSize =
      wholeNumber('pageSize', c.req.query('pageSize')) ?? Math.min(PAGE_SIZE, core.limits.rows);
    if (pageNo === 0) throw badQuery('pageNo counts from 1.');
    const window = { start: (pageNo - 1) * pageSize, end: pageNo * pageSize };
    const { rows, total } = await readPage(c.get('scope'), plan, { filter: ALL, window });
    return json(c, { data: rows.map((row) => plainRow(plan, row)), count: total });
  });

  api.get('/api/entity/:name/:id', identified, async (c) => {
    const plan = planOf(entityInPath(c));
    const [row] = await readRows(c.get('scope'), plan, { filter: withIds(plan.entity, [c.req.param('id')]) });
    if (!row) throw notFound();
    return json(c, plainRow(plan, row));
  });

  api.post('/api/entity/:name', limitAnyBody(core.limits), identified, writer('create'));
  api.put('/api/entity/:name', limitAnyBody(core.limits), identified, writer('update'));

  api.delete('/api/entity/:name/:id', identified, async (c) => {
    const [deleted] = await deleteByIds(c.get('scope'), entityInPath(c), [c.req.param('id')]);
    return json(c, deleted);
  });
}
