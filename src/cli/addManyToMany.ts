import { humanise, lowerFirst, pluralise, upperFirst } from '../model/naming.js';
import { Names } from './Names.js';
import type { BelongsToPlan, EntityPlan } from './plan.js';

/** Gives both ends of a join entity, which has two references and nothing else, a many-to-many in place of its rows. */
export function addManyToMany(entities: readonly EntityPlan[], join: EntityPlan): void {
  const [left, right, ...others] = join.members;
  if (left?.kind !== 'belongsTo' || right?.kind !== 'belongsTo' || others.length > 0) return;
  const add = (from: BelongsToPlan, to: BelongsToPlan) => {
    const entity = entities.find(({ name }) => name === from.target);
    if (!entity || from.canSearch === false) return;
    entity.members = entity.members.filter(
      (member) =>
        !(member.kind === 'hasMany' && member.target === join.name && member.foreignKey === from.name),
    );
    const plural = pluralise(to.navigation);
    const name = new Names(entity.members).claim(plural, `${lowerFirst(join.name)}${upperFirst(plural)}`);
    entity.members.push({
      kind: 'manyToMany',
      name,
      label: humanise(name),
      target: to.target,
      through: join.name,
      from: from.target === to.target ? from.name : undefined,
    });
  };
  add(left, right);
  add(right, left);
}
