import type { ModelClass } from 'entity-admin/model';
import { describe } from '../../src/model/EntityInfo.js';

/** Filters that say of each entity that everyone shares it, so that a test may filter just one without a warning. */
export const openFilters = (models: readonly ModelClass[]) =>
  Object.fromEntries(models.map((model) => [describe(model).name, () => true]));
