import type { DataSource } from '../data/DataSource.js';
import { childCases } from './dataSourceConformance/childCases.js';
import { filterCases } from './dataSourceConformance/filterCases.js';
import { Library, type Case, type Capability } from './dataSourceConformance/Library.js';
import { readCases } from './dataSourceConformance/readCases.js';
import { relationCases } from './dataSourceConformance/relationCases.js';
import { writeCases } from './dataSourceConformance/writeCases.js';

export interface ConformanceOptions {
  /** The adapter, on a backend that stores `conformanceModels` and lets it do everything to them. */
  dataSource: () => DataSource | Promise<DataSource>;
  /** What the backend cannot do. The checks that need it are left out. */
  lacks?: readonly Capability[];
  /** Adds the checks of what a form needs to edit children with their parent: `_delete`, and `rowPath` on a refusal. */
  editsChildren?: boolean;
}

export interface ConformanceCheck {
  name: string;
  /** Rejects where the adapter does not conform. */
  run(this: void): Promise<void>;
}

/**
 * The checks that the screens rely on an adapter to pass, for any test runner. Each one first replaces all rows of
 * `conformanceModels` through the adapter, so they have to run one after another.
 *
 * @example
 * for (const { name, run } of dataSourceConformance({ dataSource: () => myDataSource })) test(name, run);
 */
export function dataSourceConformance({
  dataSource,
  lacks = [],
  editsChildren,
}: ConformanceOptions): ConformanceCheck[] {
  const cases: Case[] = [
    ...readCases,
    ...filterCases,
    ...writeCases,
    ...relationCases,
    ...(editsChildren ? childCases : []),
  ];
  return cases
    .filter(({ needs }) => !needs || !lacks.includes(needs))
    .map(({ name, check }) => ({ name, run: async () => check(await Library.stock(await dataSource())) }));
}
