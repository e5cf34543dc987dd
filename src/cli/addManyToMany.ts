import { lowerFirst, pluralise, upperFirst } from '../model/naming.js';
import { labelFor, wordsOf } from './labels.js';
import { Names } from './Names.js';
import type { BelongsToPlan, EntityPlan } from './plan.js';

/** The two references of an entity that has nothing else, apart from time stamps that nobody has to type. */
export function linksOf({ members }: EntityPlan): [BelongsToPlan, BelongsToPlan] | undefined {
  const [left, right, ...others] = members.filter(
    (member) =>
      !(member.kind === 'attribute' && (member.stamp || member.type === 'datetime') && !member.isRequired),
  );
  return left?.kind === 'belongsTo' && right?.kind === 'belongsTo' && others.length === 0
    ? [left, right]
    : undefined;
}

/** Whether a table only links two others: its pair is unique or, as often in Rails, it is named after them. */
export function isJoin(entity: EntityPlan): boolean {
  const links = linksOf(entity);
  if (!links) return false;
  if (entity.uniques?.some((key) => key.length === 2 && links.every(({ name }) => key.includes(name))))
    return true;
  const words = wordsOf(entity.name).join('');
  const isNamed = links.map(({ target }) => words.includes(wordsOf(target).at(-1)?.replace(/y$/, '') ?? ''));
  const hasOnlyStamps = entity.members.every((member) => member.kind !== 'attribute' || member.stamp);
  return (
    hasOnlyStamps && links[0].target !== links[1].target && (isNamed.every(Boolean) || words === 'tagging')
  );
}

/** Gives both ends of a join entity a many-to-many in place of its rows. */
export function addManyToMany(entities: readonly EntityPlan[], join: EntityPlan): void {
  const links = linksOf(join);
  if (!links) return;
  const add = (from: BelongsToPlan, to: BelongsToPlan) => {
    const entity = entities.find(({ name }) => name === from.target);
    if (!entity || from.canSearch === false) return;
    entity.members = entity.members.filter(
      (member) =>
        !(member.kind === 'hasMany' && member.target === join.name && member.foreignKey === from.name),
    );
    // Prisma calls the two columns A and B.
    const plural = pluralise(to.name.length === 1 ? lowerFirst(to.target) : to.navigation);
    const name = new Names(entity.members).claim(plural, `${lowerFirst(join.name)}${upperFirst(plural)}`);
    entity.members.push({
      kind: 'manyToMany',
      name,
      label: labelFor(name),
      target: to.target,
      through: join.name,
      from: from.target === to.target ? from.name : undefined,
    });
  };
  add(links[0], links[1]);
  add(links[1], links[0]);
}
