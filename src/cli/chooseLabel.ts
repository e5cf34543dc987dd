import { wordsOf } from './labels.js';
import type { AttributePlan, BelongsToPlan, EntityPlan } from './plan.js';

/** What names a row. With neither fields nor references, its key does. */
export interface Label {
  fields: AttributePlan[];
  /** What tells rows with the same fields apart, in brackets behind them. */
  qualifiers: (AttributePlan | BelongsToPlan)[];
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

function namingFields({ name: entity, members }: EntityPlan): AttributePlan[] {
  const texts = members.filter(
    (member): member is AttributePlan =>
      member.kind === 'attribute' && ['string', 'text'].includes(member.type) && !member.isOpaque,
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
    member.kind === 'belongsTo' || ['string', 'integer', 'date'].includes(member.type);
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

export function chooseLabel(entity: EntityPlan, entities: readonly EntityPlan[]): Label {
  const fields = namingFields(entity);
  const qualifiers = entity.isUser ? [] : qualifiersOf(entity, fields);
  // Labels made of labels that are made of others get too long, and could go round in a circle.
  const reachesFurther = (part: Label['qualifiers'][number]) => {
    const target = part.kind === 'belongsTo' && entities.find(({ name }) => name === part.target);
    return target && qualifiersOf(target, namingFields(target)).some(({ kind }) => kind === 'belongsTo');
  };
  return { fields, qualifiers: qualifiers.some(reachesFurther) ? [] : qualifiers };
}
