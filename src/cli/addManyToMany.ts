import { lowerFirst, pluralise, upperFirst } from '../model/naming.js';
import { labelFor } from './labels.js';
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
