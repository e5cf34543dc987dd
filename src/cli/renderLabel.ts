import type { Label } from './chooseLabel.js';
import { literal } from './literal.js';
import type { EntityPlan } from './plan.js';

const USUAL_NAMES = [['name'], ['firstName', 'lastName'], ['title'], ['label'], ['displayName']];

/** The fields that a model without a `getDisplayName` of its own is named by. */
function defaultNames({ members, isUser }: EntityPlan, shown: ReadonlySet<string>): string[] {
  const texts = members.flatMap((member) =>
    member.kind === 'attribute' && ['string', 'text'].includes(member.type) ? member : [],
  );
  const usual = USUAL_NAMES.find((names) => names.every((name) => texts.some((text) => text.name === name)));
  const first = texts.find(({ name }) => shown.has(name)) ?? texts.find(({ type }) => type === 'string');
  return usual ?? (first && !isUser ? [first.name] : []);
}

/** A `getDisplayName` for a label, or nothing where the default gives the same. */
export function renderLabel(
  entity: EntityPlan,
  { fields, qualifiers, subject }: Label,
  shown: ReadonlySet<string>,
): string[] {
  const names = fields.map(({ name }) => name);
  const isDefault = names.join() === defaultNames(entity, shown).join();
  if (qualifiers.length === 0 && !subject && (isDefault || entity.isUser)) return [];
  const isLegible = entity.options.key && (entity.options.key !== 'text' || !entity.hasRandomKey);
  const key = isLegible ? 'this.id' : 'this.id?.slice(-8)';
  const byKey = `[${literal(entity.label)}, ${key}].join(' ').trim()`;
  const own =
    names.length === 1
      ? `this.${names[0]}`
      : `[${names.map((name) => `this.${name}`).join(', ')}].join(' ').trim()`;
  const parts = qualifiers.map((part) =>
    part.kind === 'belongsTo' ? `this.${part.navigation}?.getDisplayName()` : `this.${part.name}`,
  );
  const isOneText =
    qualifiers.length === 1 &&
    qualifiers.every((part) => part.kind === 'belongsTo' || part.type !== 'integer');
  const detail = `const detail = ${isOneText ? parts[0] : `[${parts.join(', ')}].filter((part) => part !== undefined).join(', ')`};`;
  let body = [names.length > 0 ? `return ${own} || ${byKey};` : `return ${byKey};`];
  // A row that is nothing but references, as a film's copy in a store is, is known by what it refers to.
  const hasFacts = entity.members.some((member) => member.kind === 'attribute' && !member.stamp);
  if (subject)
    body = [
      // The id of a key of several fields is a list in JSON.
      `const name = ${Array.isArray(entity.options.keyField) ? literal(entity.label) : byKey};`,
      `const detail = this.${subject.navigation}?.getDisplayName();`,
      `return detail ? \`${hasFacts ? '${name} (${detail})' : '${detail} (${name})'}\` : name;`,
    ];
  else if (parts.length > 0 && names.length === 0) body = [detail, `return detail || ${byKey};`];
  else if (parts.length > 0)
    body = [
      `const name = ${own};`,
      detail,
      `return name && detail ? \`\${name} (\${detail})\` : name || detail || ${byKey};`,
    ];
  return ['override getDisplayName(): string {', ...body.map((line) => `  ${line}`), '}'];
}
