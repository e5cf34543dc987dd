import type { CatalogColumn } from '../catalog/Catalog.js';
import type { ColumnForm } from './ColumnForm.js';
import type { Surroundings } from './ExistingTables.js';

// SQLite has no type for times, so each program has its own way. A column is read in all ways, and written in its own.

const DAY_MS = 86_400_000;
const JULIAN_DAY_OF_1970 = 2_440_587.5;
/** In seconds this is the year 5138, and in milliseconds 1973. */
const FEWEST_MILLISECONDS = 1e11;
const SPELLING = /^\d{4}-\d\d-\d\d([T ])\d\d:\d\d(?::\d\d(?:\.(\d+))?)?(Z| ?UTC| ?[+-]\d\d:?\d\d)?$/;

type Unit = 'milliseconds' | 'seconds' | 'julian';

const isMilliseconds = (sample: unknown) =>
  typeof sample === 'number' && Math.abs(sample) >= FEWEST_MILLISECONDS;

const timeColumns = ({ tables }: Surroundings) =>
  tables.flatMap(({ columns }) => columns).filter(({ family }) => family === 'datetime');

/** A stored value to take after: the column's own, else one of a column of the same declared type. */
function modelOf(column: CatalogColumn, surroundings: Surroundings): string | number | undefined {
  const peers = timeColumns(surroundings).filter(({ declaredType }) => declaredType === column.declaredType);
  const sample = column.sample ?? peers.find((peer) => peer.sample !== undefined)?.sample;
  if (sample !== undefined) return sample;
  if (surroundings.names.some(({ name }) => name === '_prisma_migrations')) return FEWEST_MILLISECONDS;
  return column.baseType === 'integer' ? 0 : undefined;
}

function unitOf(sample: number, column: CatalogColumn, surroundings: Surroundings): Unit {
  if (isMilliseconds(sample)) return 'milliseconds';
  if (column.baseType !== 'integer' && sample > 1_721_425 && sample < 5_373_485) return 'julian';
  // A date of birth around 1970 is a small number in either unit, so the other columns decide.
  const isAmongMilliseconds =
    column.family === 'datetime' && timeColumns(surroundings).some((peer) => isMilliseconds(peer.sample));
  return isAmongMilliseconds ? 'milliseconds' : 'seconds';
}

/** What `strftime` takes for a column that holds a number. */
function numberArguments(name: string, unit: Unit | undefined): string {
  if (unit === 'julian') return name;
  if (unit === 'milliseconds') return `${name} / 1000.0, 'unixepoch'`;
  const seconds = `case when abs(${name}) >= ${FEWEST_MILLISECONDS} then ${name} / 1000.0 else ${name} end`;
  return `${seconds}, ${unit ? "'unixepoch'" : "'auto'"}`;
}

/** Further places are cut off, as everywhere else, where `strftime` would round them. */
const inMilliseconds = (name: string) =>
  `case when substr(${name}, 20, 5) glob '.[0-9][0-9][0-9][0-9]' then substr(${name}, 1, 23) || ltrim(substr(${name}, 24), '0123456789') else ${name} end`;

function asNumber(instant: Date, unit: Unit): number {
  if (unit === 'julian') return instant.getTime() / DAY_MS + JULIAN_DAY_OF_1970;
  return unit === 'seconds' ? Math.floor(instant.getTime() / 1000) : instant.getTime();
}

/** Without a sample, the spelling is that of `current_timestamp`. */
function asText(instant: Date, sample: string): string {
  const [, separator = ' ', fraction = '', zone = ''] = SPELLING.exec(sample) ?? [];
  const iso = instant.toISOString();
  const places =
    fraction === '' && instant.getMilliseconds() === 0
      ? ''
      : iso.slice(19, 23).padEnd(fraction.length + 1, '0');
  return iso.slice(0, 19).replace('T', separator) + places + zone.replace(/\d/g, '0').replace('-', '+');
}

export function sqliteTimeForm(
  kind: 'date' | 'datetime',
  column: CatalogColumn,
  surroundings: Surroundings,
): ColumnForm {
  const sample = modelOf(column, surroundings) ?? '';
  const unit = typeof sample === 'number' ? unitOf(sample, column, surroundings) : undefined;
  const format = kind === 'date' ? "'%Y-%m-%d'" : "'%Y-%m-%dT%H:%M:%fZ'";
  const value = (name: string) => {
    const text = kind === 'date' ? `substr(${name}, 1, 10)` : `replace(${inMilliseconds(name)}, 'UTC', '')`;
    return `(case when typeof(${name}) = 'text' then strftime(${format}, ${text}) else strftime(${format}, ${numberArguments(name, unit)}) end)`;
  };
  const hasClock = typeof sample === 'string' && SPELLING.test(sample);
  return {
    value,
    // What is no time at all is passed on, so that it is noticed.
    selected: (name) => `coalesce(${value(name)}, cast(${name} as text))`,
    decode: (raw) => raw,
    encode(given) {
      const instant = new Date(given as Date | string);
      if (unit) return asNumber(instant, unit);
      return kind === 'date' && !hasClock ? given : asText(instant, String(sample));
    },
    ...(unit && unit !== 'julian' && { written: (mark: string) => `cast(${mark} as integer)` }),
    hasWholeSeconds: hasClock && !sample.includes('.'),
  };
}
