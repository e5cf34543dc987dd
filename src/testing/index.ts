export {
  dataSourceConformance,
  type ConformanceCheck,
  type ConformanceOptions,
} from './dataSourceConformance.js';
export { conformanceModels } from './dataSourceConformance/models.js';
