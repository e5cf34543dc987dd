import { observer } from 'mobx-react-lite';
import { LinkButton } from '../../components/Link.js';
import type { Id } from '../../model/Backend.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import type { ToMany } from '../../model/relations.js';
import { useAdmin } from '../../state/AdminContext.js';
import { useLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';

interface AddRelatedProps {
  relation: ToMany;
  /** The reference that a new row needs to belong to the parent. */
  toParent: FieldInfo;
  parentId: Id;
}

/** Leads to the form for a new child or link, and from there back to the parent, for a user who may create one. */
export const AddRelated = observer(function AddRelated({ relation, toParent, parentId }: AddRelatedProps) {
  const { session } = useAdmin();
  const { t } = useText();
  const links = useLinks();
  const { create, lockedOnCreate } = session.rightsOf(toParent.entity);
  if (!links || !create || lockedOnCreate.includes(toParent.name)) return null;
  return (
    <LinkButton
      className="ea-toolbar-end"
      icon="plus"
      to={links.create(toParent.entity)}
      state={{ values: { [toParent.name]: parentId }, returnTo: links.record(relation.entity, parentId) }}
    >
      {t('detail.add', { entity: relation.target.label })}
    </LinkButton>
  );
});
