import { isInline } from '../../model/children/isInline.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { SessionStore } from '../SessionStore.js';
import { childRelationsOf, membersOfBothForms, type Locks } from './formFields.js';

/** The relations that the rules of other entities put out of reach, which a row's own rights do not tell. */
export function relationLocks(entity: EntityInfo, session: SessionStore): Locks {
  const locked: string[] = [];
  const hidden: string[] = [];
  for (const relation of entity.relations) {
    const target = session.rightsOf(relation.target);
    if (relation.kind === 'belongsTo') {
      if (!target.read) locked.push(relation.field.name);
      continue;
    }
    const links = relation.kind === 'manyToMany' ? session.rightsOf(relation.join.entity) : undefined;
    const hasOwnRights = isInline(relation);
    const isReadable = hasOwnRights
      ? childRelationsOf(entity, session).includes(relation) || !membersOfBothForms(entity).includes(relation)
      : target.read && links?.read !== false;
    const isWritable = links
      ? links.create || links.delete
      : target.update || (hasOwnRights && (target.create || target.delete));
    if (!isReadable) hidden.push(relation.name);
    if (!isReadable || !isWritable) locked.push(relation.name);
  }
  return { locked, hidden };
}
