import type { DataRow, Selection, Values } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { leavesOf, type Filter } from '../query/filter.js';
import type { Access } from '../security/Access.js';
import type { DataSource } from './DataSource.js';

/** Adds what a condition reads of a row and of the rows that it refers to. Lists may be huge, and stay unknown. */
function withInputsOf(selection: Selection, condition: Filter, entity: EntityInfo): Selection {
  return leavesOf(condition).reduce((wider, leaf): Selection => {
    const relation = 'relation' in leaf ? entity.relation(leaf.relation) : undefined;
    const name = 'field' in leaf ? leaf.field : relation?.kind === 'belongsTo' && relation.field.name;
    if (!name) return wider;
    const fields = wider.fields && [...wider.fields, name];
    if (!relation || !('filter' in leaf)) return { ...wider, fields };
    const inner = withInputsOf(
      wider.relations?.[relation.name] ?? { fields: [] },
      leaf.filter,
      relation.target,
    );
    return { ...wider, fields, relations: { ...wider.relations, [relation.name]: inner } };
  }, selection);
}

function widen(access: Access, entity: EntityInfo, selection: Selection = {}): Selection {
  const relations = Object.entries(selection.relations ?? {}).map(
    ([name, inner]) => [name, widen(access, entity.relation(name).target, inner)] as const,
  );
  const own: Selection = { ...selection, relations: Object.fromEntries(relations) };
  if (!selection.withRights) return own;
  if (entity.isUser) own.fields &&= [...own.fields, 'groups'];
  return access.to(entity).rightsConditions.reduce((wider, rule) => withInputsOf(wider, rule, entity), own);
}

/** Rules see all rows, so a list that is cut short, or a reference that the user may not follow, proves nothing. */
function factsOf(entity: EntityInfo, row: Values): Values {
  const facts = { ...row };
  for (const relation of entity.relations) {
    const target = row[relation.name] as Values | null | undefined;
    if (relation.kind !== 'belongsTo') facts[relation.name] = undefined;
    else if (target) facts[relation.name] = factsOf(relation.target, target);
    else facts[relation.name] = row[relation.field.name] === null ? null : undefined;
  }
  return facts;
}

function judge(access: Access, entity: EntityInfo, rows: DataRow[], selection: Selection = {}): DataRow[] {
  for (const row of rows) {
    if (selection.withRights) row._can ??= access.estimateRights(entity, factsOf(entity, row));
    for (const [name, inner] of Object.entries(selection.relations ?? {}))
      judge(access, entity.relation(name).target, [row[name] ?? []].flat() as DataRow[], inner);
  }
  return rows;
}

/**
 * Gives rows a `_can` from the models' ACLs, and loads what the rules read, for a backend that reports no rights.
 * While `accessOf` gives undefined, it changes nothing.
 */
export function withEstimatedRights(source: DataSource, accessOf: () => Access | undefined): DataSource {
  const write =
    (action: 'create' | 'update'): DataSource['create'] =>
    async (entity, rows, options = {}) => {
      const access = accessOf();
      if (!access) return source[action](entity, rows, options);
      const written = await source[action](entity, rows, {
        ...options,
        select: widen(access, entity, options.select),
      });
      return judge(access, entity, written, options.select);
    };
  const list: DataSource['list'] = async (entity, query) => {
    const access = accessOf();
    if (!access) return source.list(entity, query);
    const result = await source.list(entity, { ...query, select: widen(access, entity, query.select) });
    judge(access, entity, result.rows, query.select);
    return result;
  };
  // An adapter may be a class instance, whose other methods a spread would lose.
  return Object.assign(Object.create(source) as DataSource, {
    list,
    create: write('create'),
    update: write('update'),
  });
}
