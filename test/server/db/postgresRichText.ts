import { sql } from 'kysely';
import { ENTITY, MARKUP, NAMED, SPACES } from '../../../src/model/fieldTypes/richText.js';
import type { Sql } from './SqlDialect.js';

/** The code point of a part such as `&#233;` or `&#xE9;`, and null for any other. */
const CODE = sql`(case
  when part ~ '^&#[0-9]' then cast(btrim(part, '&#;') as integer)
  when part ~ '^&#' then cast(cast('x' || lpad(btrim(part, '&#xX;'), 8, '0') as bit(32)) as integer) end)`;

/** `regexp_replace` cannot compute a replacement, so the text is cut at its entities and joined again. */
const decoded = (text: Sql) => sql`(
  select coalesce(string_agg(case
    when code between 1 and 55295 or code between 57344 and 1114111 then chr(code)
    when part like '&%' then coalesce(cast(${JSON.stringify(NAMED)} as jsonb) ->> part, part)
    else part end, '' order by place), '')
  from regexp_matches(${text}, ${`${ENTITY}|[^&]+|&`}, 'g') with ordinality as _parts (parts, place),
    lateral (select parts[1] as part) as _part, lateral (select ${CODE} as code) as _code)`;

/** As `textOfHtml` does, with no function of our own in a database that may be someone else's. */
export function textOfHtmlSql(html: Sql): Sql {
  const stripped = MARKUP.reduce<Sql>(
    (text, [pattern, isBreak]) =>
      sql`regexp_replace(${text}, ${pattern}, ${sql.lit(isBreak ? ' ' : '')}, 'gi')`,
    sql`${html} collate "C"`,
  );
  const plain = sql`case when strpos(stripped, '&') > 0 then ${decoded(sql`stripped`)} else stripped end`;
  return sql`(select btrim(regexp_replace(${plain}, ${SPACES}, ' ', 'g')) from (select ${stripped} as stripped offset 0) as _html)`;
}
