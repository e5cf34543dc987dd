import { wordsOf } from './labels.js';
import type { AttributePlan, BelongsToPlan, EntityPlan } from './plan.js';

/** What names a row. With neither fields nor references, its key does. */
export interface Label {
  fields: AttributePlan[];
  /** What tells rows with the same fields apart, in brackets behind them. */
  qualifiers: (AttributePlan | BelongsToPlan)[];
  /** For a row of an existing table that has only its key: what it is about, as in "Rental 12 (Mary Smith)". */
  subject?: BelongsToPlan | undefined;
}

const PERSON = [
  ['first name', 'last name'],
  ['given name', 'family name'],
  ['first name', 'surname'],
  ['forename', 'surname'],
  ['firstname', 'lastname'],
];
const HANDLE = /(^| )(code|number|no|sku|reference|email|username|login|isbn|serial)$/;
/** What many rows share, or nobody knows a row by. */
const NO_NAME =
  /(^| )(status|state|type|kind|category|class|role|level|currency|country|region|city|district|colou?r|locale|language|timezone|format|unit|source|provider|method|gender|address|street|postal|postcode|zip|phone|fax|url|uri|path|id|uuid|hash|checksum|icon|version|agent|ip)( |$)/;

const phraseOf = ({ name }: { name: string }) => wordsOf(name).join(' ');

function namingFields({ name: entity, members, options }: EntityPlan): AttributePlan[] {
  const texts = members.filter(
    (member): member is AttributePlan =>
      member.kind === 'attribute' &&
      ['string', 'text'].includes(member.type) &&
      !member.isOpaque &&
      member.prominence !== 'low',
  );
  const own = wordsOf(entity.replace(/(?<=.)Entity$/, '')).at(-1);
  const usual = [
    ['name'],
    ...PERSON,
    ...['title', 'label', 'display name', 'full name', `${own} name`, `${own} title`, `${own}`].map(
      (name) => [name],
    ),
    ...['subject', 'headline', 'username', 'user name'].map((name) => [name]),
  ];
  for (const names of usual) {
    const found = names.flatMap((name) => texts.find((field) => phraseOf(field) === name) ?? []);
    if (found.length === names.length) return found;
  }
  const lines = texts.filter(({ type }) => type === 'string');
  const telling = lines.filter((field) => !NO_NAME.test(phraseOf(field)));
  const first =
    telling.find(({ isUnique }) => isUnique) ??
    telling.find((field) => HANDLE.test(phraseOf(field))) ??
    telling.find((field) => phraseOf(field).endsWith('name')) ??
    texts.find((field) => /^(description|summary)$/.test(phraseOf(field))) ??
    (options.table ? texts.find((field) => phraseOf(field) === `${own} description`) : undefined) ??
    lines.find(({ isUnique }) => isUnique) ??
    telling.find(({ isRequired }) => isRequired) ??
    (texts.length === 1 && !NO_NAME.test(phraseOf(texts[0] as AttributePlan)) ? texts[0] : undefined);
  return first ? [first] : [];
}

/** The rest of a unique key that the naming fields are part of, or else a code that is unique by itself. */
function qualifiersOf({ members, uniques = [] }: EntityPlan, fields: AttributePlan[]): Label['qualifiers'] {
  if (fields.some(({ isUnique }) => isUnique)) return [];
  const all = members.filter((member) => member.kind === 'attribute' || member.kind === 'belongsTo');
  const isReadable = (member: (typeof all)[number]) =>
    member.kind === 'belongsTo' || ['string', 'integer', 'bigint', 'date'].includes(member.type);
  for (const key of uniques) {
    const rest = key.filter((name) => !fields.some((field) => field.name === name));
    const parts = rest.flatMap((name) => all.filter((member) => member.name === name && isReadable(member)));
    const isAboutFields = fields.length === 0 || rest.length < key.length;
    if (isAboutFields && parts.length === rest.length && parts.length <= 3) return parts;
  }
  const isCode = (member: (typeof all)[number]) =>
    member.kind === 'attribute' && member.isUnique && isReadable(member) && HANDLE.test(phraseOf(member));
  return all.filter(isCode).slice(0, 1);
}

/** The first reference to a row that has a name of its own, and a required one before any other. */
function subjectOf({ members }: EntityPlan, entities: readonly EntityPlan[]): BelongsToPlan | undefined {
  const named = members
    .filter((member) => member.kind === 'belongsTo')
    .filter(({ target }) =>
      entities.some((other) => other.name === target && namingFields(other).length > 0),
    );
  return named.find(({ isRequired, isUnique }) => isRequired && !isUnique) ?? named[0];
}

export function chooseLabel(entity: EntityPlan, entities: readonly EntityPlan[]): Label {
  const { table, keyField } = entity.options;
  // A row that only adds to another, as a profile does, is better called after that one than by a long text.
  const isAddition = table !== undefined && typeof keyField === 'string';
  const fields = namingFields(entity).filter(({ type }) => !isAddition || type === 'string');
  const qualifiers = entity.isUser ? [] : qualifiersOf(entity, fields);
  // Labels made of labels that are made of others get too long, and could go round in a circle.
  const reachesFurther = (part: Label['qualifiers'][number]) => {
    const target = part.kind === 'belongsTo' && entities.find(({ name }) => name === part.target);
    return target && qualifiersOf(target, namingFields(target)).some(({ kind }) => kind === 'belongsTo');
  };
  // The key of several fields is no name to fall back on.
  const isNeeded = table !== undefined && fields.length === 0 && keyField !== undefined;
  const kept = qualifiers.some(reachesFurther) && !isNeeded ? [] : qualifiers;
  const hasOnlyKey = table !== undefined && fields.length + kept.length === 0;
  return { fields, qualifiers: kept, subject: hasOnlyKey ? subjectOf(entity, entities) : undefined };
}
