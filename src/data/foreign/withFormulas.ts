import type { Backend, DataRow, Selection, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { calculate } from '../../model/formula/calculate.js';
import { mergeSelections } from '../../model/mergeSelections.js';
import { badQuery } from '../../query/EntityError.js';
import { itemsOf, mapLeaves, NONE, type Expression, type Filter } from '../../query/filter.js';
import { parseOrder, type OrderBy } from '../../query/order.js';
import { selectedFields } from '../selectedFields.js';

const NOTHING: Selection = { fields: [] };

/** The stored fields and the related rows that a formula, or a condition in one, reads. */
function inputsOf(entity: EntityInfo, part: Expression | Filter): Selection {
  if ('field' in part) {
    const { formula } = entity.field(part.field);
    return formula ? inputsOf(entity, formula.expression) : { fields: [part.field] };
  }
  const within = 'relation' in part ? entity.relation(part.relation).target : entity;
  const inputs = [...itemsOf(part), ...('filter' in part ? [part.filter] : [])].reduce(
    (all, inner) => mergeSelections(all, inputsOf(within, inner)),
    NOTHING,
  );
  return 'relation' in part ? { fields: [], relations: { [part.relation]: inputs } } : inputs;
}

const formulasIn = (entity: EntityInfo, selection: Selection) =>
  selectedFields(entity, selection).filter(({ isFormula }) => isFormula);

const hasFormulas = (entity: EntityInfo, selection: Selection): boolean =>
  formulasIn(entity, selection).length > 0 ||
  Object.entries(selection.relations ?? {}).some(([name, inner]) =>
    hasFormulas(entity.relation(name).target, inner),
  );

function withInputs(entity: EntityInfo, selection: Selection): Selection {
  const relations = Object.entries(selection.relations ?? {}).map(
    ([name, inner]) => [name, withInputs(entity.relation(name).target, inner)] as const,
  );
  const inputs = formulasIn(entity, selection).reduce(
    (all, { name }) => mergeSelections(all, inputsOf(entity, { kind: 'field', field: name })),
    NOTHING,
  );
  const own = { ...selection, relations: Object.fromEntries(relations) };
  return { ...mergeSelections(own, inputs), take: selection.take };
}

/** A loaded row whose formulas, and those of its related rows, are computed as they are read. */
function computing(entity: EntityInfo, row: Values): Values {
  const view: Values = new Proxy(row, {
    get(_row, name: string) {
      const [field, target, value] = [entity.findField(name), entity.findRelation(name)?.target, row[name]];
      if (field?.isFormula) return calculate(field, view);
      if (!target || !value) return value;
      return Array.isArray(value)
        ? value.map((item: Values) => computing(target, item))
        : computing(target, value as Values);
    },
  });
  return view;
}

/** Only what was asked for is kept, since a model would take rows that were loaded as inputs for whole ones. */
function narrowed(entity: EntityInfo, view: Values, selection: Selection): DataRow {
  const row: Values = {};
  for (const { name } of selectedFields(entity, selection)) {
    const value = view[name];
    if (value !== undefined) row[name] = value;
  }
  for (const [name, inner] of Object.entries(selection.relations ?? {})) {
    const { target } = entity.relation(name);
    const value = view[name] as Values | Values[] | null | undefined;
    row[name] = Array.isArray(value)
      ? value.slice(0, inner.take).map((item) => narrowed(target, item, inner))
      : value && narrowed(target, value, inner);
  }
  return row as DataRow;
}

const unknownTo = (entity: EntityInfo, name: string, verb: string) =>
  badQuery(`${entity.name}.${name} is a formula, which this backend does not know and so cannot ${verb} by.`);

function withoutFormulas(entity: EntityInfo, filter: Filter): Filter {
  return mapLeaves(filter, (leaf) => {
    if ('relation' in leaf)
      return { ...leaf, filter: withoutFormulas(entity.relation(leaf.relation).target, leaf.filter) };
    if (!('field' in leaf) || !entity.field(leaf.field).isFormula) return leaf;
    if ('isSearch' in leaf) return NONE;
    throw unknownTo(entity, leaf.field, 'filter');
  });
}

/** The screens sort by all the fields of a label, and do without one that is a formula. */
function storedOrder(entity: EntityInfo, orderBy: readonly OrderBy[], isForDisplay = false): OrderBy[] {
  return orderBy.filter((order) => {
    const { entity: reached, end } = parseOrder(entity, order);
    const isFormula = end.kind === 'field' && (reached as EntityInfo).field(end.field.name).isFormula;
    if (isFormula && !isForDisplay) throw unknownTo(entity, order.path, 'sort');
    return !isFormula;
  });
}

/** Computes formula fields in the client, from inputs that it loads with the rows. `backend` has to leave them out. */
export function withFormulas(backend: Backend): Backend {
  async function computed(
    entity: EntityInfo,
    selection: Selection | undefined,
    load: (select: Selection | undefined) => Promise<DataRow[]>,
  ): Promise<DataRow[]> {
    const asked = selection ?? {};
    if (!hasFormulas(entity, asked)) return load(selection);
    const rows = await load(withInputs(entity, asked));
    // A row that was written but cannot be read has its id alone.
    const isBare = (row: DataRow) => Object.keys(row).length === 1;
    return rows.map((row) => (isBare(row) ? row : narrowed(entity, computing(entity, row), asked)));
  }
  const write =
    (action: 'create' | 'update'): Backend['create'] =>
    (entity, rows, options) =>
      computed(entity, options?.select, (select) => backend[action](entity, rows, { ...options, select }));

  return {
    async list(entity, query) {
      const filter = query.filter && withoutFormulas(entity, query.filter);
      const orderBy = query.orderBy && storedOrder(entity, query.orderBy, query.displayOrder);
      let total: number | undefined;
      const rows = await computed(entity, query.select, async (select) => {
        const result = await backend.list(entity, { ...query, filter, orderBy, select });
        total = result.total;
        return result.rows;
      });
      return { rows, ...(total !== undefined && { total }) };
    },
    count: async (entity, query) =>
      backend.count(entity, { ...query, filter: query.filter && withoutFormulas(entity, query.filter) }),
    create: write('create'),
    update: write('update'),
    delete: (entity, ids) => backend.delete(entity, ids),
  };
}
