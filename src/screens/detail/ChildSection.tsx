import { observer } from 'mobx-react-lite';
import { LinkButton } from '../../components/Link.js';
import type { DataRow } from '../../model/Backend.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import type { HasMany } from '../../model/relations.js';
import { useAdmin } from '../../state/AdminContext.js';
import { childMembers, type LoadedRecord } from '../../state/detail/useRecord.js';
import { isShown } from '../../state/isShown.js';
import { useLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';
import { AddRelated } from './AddRelated.js';
import { FieldValues } from './FieldGroup.js';

/** The fields of a row's `@hasOne` child, or the way to add one. */
export const ChildSection = observer(function ChildSection({
  relation,
  parent,
}: {
  relation: HasMany;
  parent: LoadedRecord;
}) {
  const { session } = useAdmin();
  const { t } = useText();
  const links = useLinks();
  const { name, label, target, inverse } = relation;
  const row = parent.row[name] as DataRow | null | undefined;
  const model = stateOf(parent.model).get(name) as AnyModel | undefined;
  const hidden = row ? session.rightsOn(target, row).hiddenFields : [];
  return (
    <section className="ea-card ea-group" aria-label={label}>
      <div className="ea-toolbar">
        <h2 className="ea-section-title">{label}</h2>
        {!row && <AddRelated relation={relation} toParent={inverse.field} parentId={parent.row.id} />}
        {row && links && (
          <LinkButton className="ea-toolbar-end" to={links.record(target, row.id)}>
            {t('detail.open', { entity: target.label })}
          </LinkButton>
        )}
      </div>
      {model ? (
        <FieldValues
          model={model}
          members={childMembers(relation, session).filter(
            (member) => !hidden.includes(member.name) && isShown(model, member.name),
          )}
        />
      ) : (
        <p className="ea-muted">{t('detail.noChild')}</p>
      )}
    </section>
  );
});
