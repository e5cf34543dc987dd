export {
  dataSourceConformance,
  type ConformanceCheck,
  type ConformanceOptions,
} from './dataSourceConformance.js';
export { conformanceModels } from './dataSourceConformance/models.js';
export { allData } from '../../test/server/testing/allData.js';
export { previewSql } from '../../test/server/testing/previewSql.js';
export { recordChanges, type RecordedChanges } from '../../test/server/testing/recordChanges.js';
export type { SqlStatement } from '../../test/server/testing/Recording.js';
export { recordSql } from '../../test/server/testing/recordSql.js';
export { scrub } from '../../test/server/testing/scrub.js';
