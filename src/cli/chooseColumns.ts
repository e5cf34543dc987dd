import type { AttributePlan, BelongsToPlan, EntityPlan } from './plan.js';

const MOST_COLUMNS = 6;
const MOST_SEARCHED = 4;

type FieldPlan = AttributePlan | BelongsToPlan;

const NAMING = /^(name|title|label|subject|code|(display|first|last|full|user)Name|email)$/i;
const SECRET = /password|secret|token|hash|salt/i;
const DETAIL = /address|postal|zip|fax|phone|url|state$/i;

/** Lower is more telling in a list. Undefined for what does not belong in one. */
function rankOf(field: FieldPlan): number | undefined {
  if (field.kind === 'belongsTo') return 1;
  if (['text', 'json', 'file', 'uuid'].includes(field.type) || SECRET.test(field.name)) return undefined;
  if (field.type === 'string' && NAMING.test(field.name)) return 0;
  if (field.isRequired || field.type === 'enum') return 2;
  return DETAIL.test(field.name) ? 4 : 3;
}

/** The fields that a list shows at first, and those that its search looks in. */
export function chooseColumns({ members, isUser }: EntityPlan): {
  shown: Set<string>;
  searched: Set<string>;
} {
  const ranked = members
    .filter((member) => member.kind === 'attribute' || member.kind === 'belongsTo')
    .flatMap((field) => [rankOf(field) ?? []].flat().map((rank) => ({ field, rank })))
    .toSorted((a, b) => a.rank - b.rank)
    .map(({ field }) => field);
  const searchable = ranked.filter(({ canSearch }) => canSearch !== false);
  const texts = searchable.filter((field) => field.kind === 'attribute' && field.type === 'string');
  // A row without text of its own is found by what it refers to.
  const searched = texts.length > 0 || isUser ? texts : searchable.filter(({ kind }) => kind === 'belongsTo');
  const names = (fields: FieldPlan[], most: number) => new Set(fields.slice(0, most).map(({ name }) => name));
  // A user's email and groups are columns already.
  return { shown: names(ranked, MOST_COLUMNS - (isUser ? 2 : 0)), searched: names(searched, MOST_SEARCHED) };
}

/** Whether the key names a row better than its first text would, as an invoice's number beats its city. */
export function isNamedByKey({ members, options, isUser }: EntityPlan): boolean {
  const texts = members.filter(
    (member) => member.kind === 'attribute' && member.type === 'string',
  ) as AttributePlan[];
  const isTelling = ({ name, isRequired, isUnique }: AttributePlan) =>
    /name$/i.test(name) || NAMING.test(name) || isRequired || isUnique;
  return options.key !== undefined && !isUser && texts.length > 0 && !texts.some(isTelling);
}
