import type { Label } from './chooseLabel.js';
import type { AttributePlan, BelongsToPlan, EntityPlan } from './plan.js';

const MOST_COLUMNS = 6;
const MOST_SEARCHED = 4;

type FieldPlan = AttributePlan | BelongsToPlan;

const NAMING = /^(name|title|label|subject|code|(display|first|last|full|user)Name|email)$/i;
const BULKY = ['text', 'json', 'file', 'uuid', 'list', 'bytes'];
const UNREADABLE = /(hash|checksum|digest)$/i;
const DETAIL = /address|postal|zip|fax|phone|url|state$/i;

/** Lower is more telling in a list. Undefined for what does not belong in one. */
function rankOf(field: FieldPlan, label: Label): number | undefined {
  if (field.prominence === 'high') return 0;
  if (field.kind === 'belongsTo') return field.prominence === 'low' ? 4 : 1;
  if (label.fields.includes(field)) return -1;
  if (BULKY.includes(field.type) || field.isOpaque || UNREADABLE.test(field.name)) return undefined;
  if (field.stamp) return field.stamp === 'created' ? 5 : undefined;
  if ((field.type === 'string' && NAMING.test(field.name)) || label.qualifiers.includes(field)) return 0;
  if (field.prominence === 'low') return 6;
  // Most rows leave a default as it is, but seldom that of a price, and a time's is no constant.
  const hasUsualValue = field.initial !== undefined && field.type !== 'datetime';
  if ((field.isRequired && !hasUsualValue) || field.type === 'enum') return 2;
  if (field.isRequired && field.type === 'decimal') return 2.5;
  return DETAIL.test(field.name) ? 4 : 3;
}

/** How many columns a list has without being told: a user's email and groups, or the key of an existing table. */
function givenColumnsOf({ isUser, hasRandomKey, options: { table, key, keyField } }: EntityPlan): number {
  if (isUser) return 2;
  return table !== undefined && key !== undefined && keyField === undefined && !hasRandomKey ? 1 : 0;
}

export interface Columns {
  shown: Set<string>;
  searched: Set<string>;
}

/** The fields that a list shows at first, and those that its search looks in. */
export function chooseColumns(entity: EntityPlan, label: Label): Columns {
  const { members, isUser } = entity;
  const fields = members.filter((member) => member.kind === 'attribute' || member.kind === 'belongsTo');
  const ranked = fields
    .flatMap((field) => [rankOf(field, label) ?? []].flat().map((rank) => ({ field, rank })))
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ field }) => field);
  const searchable = (among: FieldPlan[], ...types: string[]) =>
    among.filter(
      (field) =>
        field.canSearch !== false && types.includes(field.kind === 'attribute' ? field.type : field.kind),
    );
  const lines = searchable(ranked, 'string', 'text');
  // A row without a line of text of its own is found by its long text, and by what it refers to.
  const searched =
    lines.length > 0 || isUser ? lines : [...searchable(fields, 'text'), ...searchable(ranked, 'belongsTo')];
  if (label.subject && !searched.includes(label.subject)) searched.unshift(label.subject);
  const names = (among: FieldPlan[], most: number) => new Set(among.slice(0, most).map(({ name }) => name));
  // Whoever types a row's name types what is in its brackets too.
  const qualifying = entity.options.table === undefined ? [] : searchable(label.qualifiers, 'belongsTo');
  return {
    shown: names(ranked, MOST_COLUMNS - givenColumnsOf(entity)),
    searched: new Set([...names(searched, MOST_SEARCHED), ...qualifying.map(({ name }) => name)]),
  };
}
