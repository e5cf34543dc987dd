import type { CrudService } from 'entity-admin/model';
import { RegionEntity } from '../models/index.js';

/** A custom route. Its service is the caller's, so systems that they may not read stay out. */
export const regionRoute = {
  method: 'GET',
  path: '/api/region/fetch',
  signedIn: true,
  handle: ({ service }: { service: CrudService }) =>
    service.get(RegionEntity, { orderBy: [{ path: 'name' }], include: ['solarSystems'] }),
} as const;
