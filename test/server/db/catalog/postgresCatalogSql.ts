/*
 * Each statement gives its rows as JSON text, which no type parser of the driver changes, and names the catalog's
 * schema, so that nothing in the search_path can stand in for it.
 */

const asJson = (select: string) =>
  `select pg_catalog.row_to_json(found)::text as json from (${select}) found`;

/** `$1` is a JSON list of `{ schema, name }`. */
const WANTED = `wanted as (
  select c.*, n.nspname from pg_catalog.json_array_elements($1::text::json) given
  join pg_catalog.pg_namespace n on n.nspname = given->>'schema'
  join pg_catalog.pg_class c on c.relnamespace = n.oid and c.relname = given->>'name'
  where c.relkind in ('r', 'p', 'v', 'm', 'f'))`;

/** Each wanted table with itself and all that inherit from it. */
const FAMILY = `family(root, member) as (
  select oid, oid from wanted
  union select root, inhrelid from family join pg_catalog.pg_inherits on inhparent = member)`;

const isOfExtension = (catalog: string, oid: string) => `exists (select from pg_catalog.pg_depend
  where classid = 'pg_catalog.${catalog}'::regclass and objid = ${oid} and deptype = 'e')`;

const columnNames = (table: string, numbers: string) => `array(
  select attname from pg_catalog.unnest(${numbers}) with ordinality listed(number, place)
  join pg_catalog.pg_attribute on attrelid = ${table} and attnum = number order by place)`;

/** The columns of a list in which 0 stands for an expression, and then those that the expressions read. */
const withExpressions = (numbers: string, expressions: string) => `${numbers} || array(
  select hit[1]::int2 from pg_catalog.regexp_matches(${expressions}::text, ':varattno ([0-9]+)', 'g') hit)`;

const sequenceWhere = (condition: string) => `(
  select pg_catalog.format('%I.%I', sn.nspname, s.relname) from pg_catalog.pg_depend dep, pg_catalog.pg_class s
  join pg_catalog.pg_namespace sn on sn.oid = s.relnamespace where s.relkind = 'S' and ${condition} limit 1)`;

const sequenceUsedBy = (catalog: string, oid: string) =>
  sequenceWhere(`dep.classid = 'pg_catalog.${catalog}'::regclass and dep.objid = ${oid}
    and dep.refclassid = 'pg_catalog.pg_class'::regclass and dep.refobjid = s.oid`);

export const NAMES = asJson(`
  select n.nspname as schema, c.relname as name
  from pg_catalog.pg_class c join pg_catalog.pg_namespace n on n.oid = c.relnamespace
  where c.relkind in ('r', 'p', 'v', 'm', 'f') and n.nspname !~ '^pg_' and n.nspname <> 'information_schema'
    and not ${isOfExtension('pg_class', 'c.oid')} and not ${isOfExtension('pg_namespace', 'n.oid')}
  order by n.nspname collate "C", c.relname collate "C"`);

export interface TableRow {
  oid: string;
  schema: string;
  name: string;
  sqlName: string;
  relkind: 'r' | 'p' | 'v' | 'm' | 'f';
  isPartition: boolean;
  partitionedBy: string[] | null;
  hasTriggers: boolean;
  hasRowSecurity: boolean;
  isFilled: boolean;
  isReachable: boolean;
  /** Bits for the writes that it can take: 4 to update, 8 to insert, 16 to delete. */
  writes: number;
  mayRead: boolean;
  mayCreate: boolean;
  mayUpdate: boolean;
  mayDelete: boolean;
  comment: string | null;
}

export const TABLES = asJson(`
  with recursive ${WANTED}, ${FAMILY},
  triggered as (
    select root from family join pg_catalog.pg_trigger on tgrelid = member
    where tgenabled in ('O', 'A') and tgtype & 3 = 3 and tgtype & 20 <> 0),
  handled as (
    select ftrelid from pg_catalog.pg_foreign_table join pg_catalog.pg_foreign_server s on s.oid = ftserver
    join pg_catalog.pg_foreign_data_wrapper f on f.oid = s.srvfdw where f.fdwhandler <> 0)
  select w.oid, nspname as schema, relname as name, pg_catalog.format('%I.%I', nspname, relname) as "sqlName", relkind,
    relispartition or (exists (select from pg_catalog.pg_inherits where inhrelid = w.oid) and not exists (
      select from pg_catalog.pg_attribute where attrelid = w.oid and attnum > 0 and not attisdropped and attinhcount = 0
    )) as "isPartition",
    (select ${columnNames('w.oid', withExpressions('partattrs::int2[]', 'partexprs'))}
      from pg_catalog.pg_partitioned_table where partrelid = w.oid) as "partitionedBy",
    w.oid in (select root from triggered) as "hasTriggers",
    pg_catalog.row_security_active(w.oid) as "hasRowSecurity", relispopulated as "isFilled",
    pg_catalog.has_schema_privilege(relnamespace, 'usage') and relispopulated
      and (relkind <> 'f' or w.oid in (select ftrelid from handled)) as "isReachable",
    case when pg_catalog.current_setting('transaction_read_only') = 'on' then 0
      when relkind in ('r', 'p') then 28
      when w.oid in (select ftrelid from handled) then pg_catalog.pg_relation_is_updatable(w.oid, true)
      else 0 end as writes,
    pg_catalog.has_any_column_privilege(w.oid, 'select') as "mayRead",
    pg_catalog.has_any_column_privilege(w.oid, 'insert') as "mayCreate",
    pg_catalog.has_any_column_privilege(w.oid, 'update') as "mayUpdate",
    pg_catalog.has_table_privilege(w.oid, 'delete') as "mayDelete",
    pg_catalog.obj_description(w.oid, 'pg_class') as comment
  from wanted w`);

export interface ColumnRow {
  table: string;
  name: string;
  type: string;
  modifier: number;
  declaredType: string;
  isNotNull: boolean;
  identity: '' | 'a' | 'd';
  isComputed: boolean;
  dimensions: number;
  isLooselyCollated: boolean;
  defaultSql: string | null;
  sequence: string | null;
  mayRead: boolean;
  comment: string | null;
}

export const COLUMNS = asJson(`
  with ${WANTED}
  select attrelid as table, attname as name, atttypid as type, atttypmod as modifier,
    pg_catalog.format_type(atttypid, atttypmod) as "declaredType", attnotnull as "isNotNull",
    attndims as dimensions, attidentity as identity, attgenerated <> '' as "isComputed",
    exists (select from pg_catalog.pg_collation c where c.oid = attcollation and not collisdeterministic) as "isLooselyCollated",
    case when attgenerated = '' then pg_catalog.pg_get_expr(d.adbin, d.adrelid) end as "defaultSql",
    case when attidentity = '' then ${sequenceUsedBy('pg_attrdef', 'd.oid')}
      else ${sequenceWhere(`dep.classid = 'pg_catalog.pg_class'::regclass and dep.objid = s.oid and dep.deptype = 'i'
        and dep.refclassid = dep.classid and dep.refobjid = attrelid and dep.refobjsubid = attnum`)} end as sequence,
    pg_catalog.has_column_privilege(attrelid, attnum, 'select') as "mayRead",
    pg_catalog.col_description(attrelid, attnum) as comment
  from wanted w join pg_catalog.pg_attribute on attrelid = w.oid and attnum > 0 and not attisdropped
  left join pg_catalog.pg_attrdef d on d.adrelid = attrelid and d.adnum = attnum
  order by attrelid, attnum`);

export interface TypeRow {
  oid: string;
  name: string;
  sqlName: string;
  isBuiltIn: boolean;
  /** The type under a domain. */
  base: string | null;
  /** The type of an array's items. */
  item: string | null;
  modifier: number;
  isNotNull: boolean;
  defaultSql: string | null;
  sequence: string | null;
  labels: string[] | null;
  checks: { name: string; condition: string }[] | null;
}

export const TYPES = asJson(`
  with recursive ${WANTED}, used(oid) as (
    select atttypid from wanted w join pg_catalog.pg_attribute on attrelid = w.oid and attnum > 0
    union select case when typtype = 'd' then typbasetype else typelem end
    from used join pg_catalog.pg_type using (oid))
  select t.oid, typname as name, pg_catalog.format('%I.%I', nspname, typname) as "sqlName",
    nspname = 'pg_catalog' as "isBuiltIn", nullif(typbasetype, 0) as base,
    (select i.oid from pg_catalog.pg_type i where i.oid = t.typelem and i.typarray = t.oid) as item,
    typtypmod as modifier, typnotnull as "isNotNull", pg_catalog.pg_get_expr(typdefaultbin, 0) as "defaultSql",
    ${sequenceUsedBy('pg_type', 't.oid')} as sequence,
    case when typtype = 'e' then
      array(select enumlabel from pg_catalog.pg_enum where enumtypid = t.oid order by enumsortorder) end as labels,
    (select pg_catalog.json_agg(
        pg_catalog.json_build_object('name', conname, 'condition', pg_catalog.pg_get_expr(conbin, 0)) order by conname)
      from pg_catalog.pg_constraint where contypid = t.oid and contype = 'c') as checks
  from used join pg_catalog.pg_type t using (oid) join pg_catalog.pg_namespace n on n.oid = typnamespace`);

export interface ConstraintRow {
  table: string;
  kind: 'p' | 'u' | 'x' | 'f' | 'c';
  name: string;
  columns: string[];
  isOfPartition: boolean;
  isPartial: boolean;
  isDeferred: boolean | null;
  condition: string | null;
  target: { schema: string; name: string; columns: string[] } | null;
  onDelete: string | null;
}

/** Keys are read from their indexes, since a unique index needs no constraint. */
export const CONSTRAINTS = asJson(`
  with recursive ${WANTED}, ${FAMILY}
  select root as table, case when indisprimary then 'p' when indisunique then 'u' else 'x' end as kind, relname as name,
    ${columnNames('member', withExpressions('(indkey::int2[])[0:indnkeyatts - 1]', 'indexprs'))} as columns,
    member <> root as "isOfPartition",
    indisunique and (indpred is not null or indexprs is not null or indisexclusion or not indisvalid) as "isPartial",
    (select condeferred from pg_catalog.pg_constraint
      where conrelid = member and conindid = indexrelid and contype in ('p', 'u', 'x')) as "isDeferred",
    null as condition, null::json as target, null as "onDelete"
  from family join pg_catalog.pg_index on indrelid = member and (indisunique or indisexclusion)
  join pg_catalog.pg_class i on i.oid = indexrelid
  union all
  select root, contype::text, conname, ${columnNames('member', 'conkey')}, member <> root,
    conparentid <> 0 and coalesce(t.oid <> confrelid, false), condeferred, pg_catalog.pg_get_expr(conbin, conrelid),
    case when contype = 'f' then pg_catalog.json_build_object(
      'schema', n.nspname, 'name', t.relname, 'columns', ${columnNames('confrelid', 'confkey')}) end,
    confdeltype::text
  from family join pg_catalog.pg_constraint on conrelid = member and contype in ('f', 'c')
  left join pg_catalog.pg_class t on t.oid = coalesce(
    case when conparentid <> 0 and contype = 'f' then pg_catalog.pg_partition_root(confrelid)::oid end, confrelid)
  left join pg_catalog.pg_namespace n on n.oid = t.relnamespace
  order by "isOfPartition", "isPartial", name`);
