import { sql } from 'kysely';
import { IGNORED, PILE_OF_MARKS, plainLetter } from '../../../src/query/foldAccents.js';
import { isAscii } from '../../../src/query/text.js';
import { PLACES } from './alphabetKey.js';
import type { Sql } from './SqlDialect.js';

type Range = readonly [first: number, last: number];
/** Letters of decomposed text, each with what stands for it. */
type Changes = (readonly [letter: string, plain: string])[];

/** The planes that have letter cases or marks. */
const PLANES: Range[] = [
  [0x80, 0x1ffff],
  [0xe0000, 0xe0fff],
];
/** Latin, punctuation, and scripts without letter cases. */
const USUAL: Range[] = [
  [0x1, 0x17f],
  [0x1a0, 0x1b0],
  [0x218, 0x21b],
  [0x300, 0x36f],
  [0x590, 0x5ff],
  [0x900, 0xfff],
  [0x1e00, 0x1eff],
  [0x2000, 0x20cf],
  [0x3000, 0x30ff],
  [0x4e00, 0x9fff],
  [0xac00, 0xd7a3],
];
/** `translate` reads its whole table for each letter, so text in one script is given that script's table. */
const SCRIPTS: Range[][] = [
  USUAL,
  [[0x400, 0x491], ...USUAL],
  [[0x370, 0x3ff], ...USUAL],
  [[0x600, 0x6ff], ...USUAL],
];

function* lettersIn(ranges: readonly Range[]): Generator<string> {
  for (const [first, last] of ranges)
    for (let point = first; point <= last; point++) yield String.fromCodePoint(point);
}

function changesIn(ranges: readonly Range[], change: (letter: string) => string): Changes {
  const changes = new Map<string, string>();
  for (const whole of lettersIn(ranges)) {
    for (const letter of whole.normalize('NFKD')) {
      const plain = isAscii(letter) ? letter : change(letter);
      if (plain !== letter) changes.set(letter, plain);
    }
  }
  return [...changes];
}

const isOneLetter = ([, plain]: Changes[number]) => Array.from(plain).length === 1;
const sideOf = (changes: Changes, side: 0 | 1) =>
  changes.flatMap((change) => (isOneLetter(change) ? change[side] : [])).join('');
const classOf = (ranges: readonly Range[]) =>
  ranges.map((range) => range.map((point) => `\\U${point.toString(16).padStart(8, '0')}`).join('-')).join('');

function buildTables() {
  const place = (letter: string) => PLACES.get(plainLetter(letter)) ?? plainLetter(letter);
  const tableOf = (changes: Changes) => [sideOf(changes, 0), sideOf(changes, 1)] as const;
  const changes = changesIn(PLANES, plainLetter);
  const placed = new Map(changes.map(([letter]) => [letter, place(letter)]));
  const isMark = new RegExp(PILE_OF_MARKS.source.replace(/\{\d+,\}$/, ''), 'u');
  const marks: [number, number][] = [];
  for (const letter of lettersIn(PLANES)) {
    if (!isMark.test(letter)) continue;
    const point = letter.codePointAt(0) ?? 0;
    const last = marks.at(-1);
    if (last?.[1] === point - 1) last[1] = point;
    else marks.push([point, point]);
  }
  return {
    changes,
    pile: PILE_OF_MARKS.source.replace(isMark.source, () => `[${classOf(marks)}]`),
    anyScript: tableOf([...new Map([...PLACES, ...placed])]),
    scripts: SCRIPTS.map((ranges) => ({
      other: `[^${classOf(ranges)}]`,
      table: tableOf(changesIn(ranges, place)),
    })),
  };
}

let built: ReturnType<typeof buildTables> | undefined;
const tables = () => (built ??= buildTables());

/** Of `=`, the planner would expect that it holds for hardly any row. */
export const isAsciiSql = (text: Sql): Sql => sql`octet_length(${text}) <= length(${text})`;

/** The steps of `foldAccents`, in functions that need neither an extension nor a locale. */
function foldSql(column: Sql, changes: Changes, table: readonly unknown[], isComposed: boolean): Sql {
  const text = sql`${column} collate "C"`;
  const safe = sql`case when octet_length(${text}) < 200 then ${text} else regexp_replace(${text}, ${tables().pile}, '', 'g') end`;
  let folded = sql`lower(regexp_replace(normalize(${safe}, nfkd), ${IGNORED.source}, '', 'g'))`;
  if (table[0] !== '') folded = sql`translate(${folded}, ${table[0]}, ${table[1]})`;
  for (const [letter, plain] of changes.filter((change) => !isOneLetter(change)))
    folded = sql`replace(${folded}, ${sql.lit(letter)}, ${sql.lit(plain)})`;
  if (isComposed) folded = sql`normalize(${folded}, nfc)`;
  return sql`(case when ${isAsciiSql(column)} then lower(${text}) else ${folded} end)`;
}

/** As `foldAccents` does, at least for the letters of the folded text `against`; for all letters without it. */
export function foldAccentsSql(column: Sql, against?: string): Sql {
  const wanted = against === undefined ? undefined : new Set(against.normalize('NFD'));
  const changes = tables().changes.filter(([, plain]) =>
    Array.from(plain).some((letter) => wanted?.has(letter) ?? true),
  );
  const isComposed = against === undefined || !isAscii(against);
  return foldSql(column, changes, [sideOf(changes, 0), sideOf(changes, 1)], isComposed);
}

/** As `alphabetKey` does. */
export function alphabetKeySql(column: Sql): Sql {
  const { changes, scripts, anyScript } = tables();
  const side = (at: 0 | 1) => {
    const cases = scripts.map(
      ({ other, table }) => sql`when ${column} collate "C" !~ ${other} then ${table[at]}`,
    );
    return sql`case ${sql.join(cases, sql` `)} else ${anyScript[at]} end`;
  };
  return foldSql(column, changes, [side(0), side(1)], true);
}
