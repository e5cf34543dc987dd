import type { Backend } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { EntityError } from '../../query/EntityError.js';
import { ALL, and, oneOf, related, type Filter, type FilterOf, type Scalar } from '../../query/filter.js';

/** The keys travel back in the next request, whose size servers limit. */
const MOST_KEYS = 5000;

/** Says what a backend's filters cannot, by asking first which rows are meant. */
export class KeyLookup {
  constructor(
    private readonly backend: Pick<Backend, 'list'>,
    private readonly signal: AbortSignal | undefined,
    /** What to tell someone whose filter matches too many rows. */
    private readonly advice = 'Narrow it.',
  ) {}

  /** The values of one field on the rows that match. */
  async values(entity: EntityInfo, field: string, filter: Filter): Promise<Scalar[]> {
    const query = { filter, select: { fields: [field] }, take: MOST_KEYS + 1, signal: this.signal };
    const { rows } = await this.backend.list(entity, query);
    if (rows.length > MOST_KEYS) {
      throw new EntityError(
        'LIMIT_EXCEEDED',
        `This filter matches over ${MOST_KEYS} of "${entity.pluralLabel}", which is more than the server can be asked about. ${this.advice}`,
      );
    }
    return [...new Set(rows.map((row) => row[field] as Scalar | null))].filter((value) => value !== null);
  }

  /** A test of related rows as a test of the row's own keys. */
  async flatten(
    entity: EntityInfo,
    { relation: name, filter, through = ALL }: FilterOf<'related'>,
  ): Promise<Filter> {
    const relation = entity.relation(name);
    if (relation.kind === 'belongsTo')
      return oneOf(
        relation.field.name,
        keysNamedBy(filter) ?? (await this.values(relation.target, 'id', filter)),
      );
    if (relation.kind === 'hasMany')
      return oneOf('id', await this.values(relation.target, relation.inverse.field.name, filter));
    const { entity: join, from, to } = relation.join;
    return oneOf('id', await this.values(join, from.field.name, and(through, related(to.name, filter))));
  }
}

function keysNamedBy(filter: Filter): Scalar[] | undefined {
  if (!('field' in filter) || filter.field !== 'id' || 'ignoreCase' in filter) return undefined;
  if (filter.kind === 'in') return filter.values;
  return filter.kind === 'compare' && filter.comparison === 'equal' ? [filter.value] : undefined;
}
