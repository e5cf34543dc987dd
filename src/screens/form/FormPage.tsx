import { observer } from 'mobx-react-lite';
import { useLocation } from 'react-router-dom';
import { DraftBoundary } from '../../components/inputs/DraftBoundary.js';
import { LinkButton } from '../../components/Link.js';
import { NotFound } from '../../components/NotFound.js';
import { PageHeader } from '../../components/PageHeader.js';
import type { Id, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { useAdmin } from '../../state/AdminContext.js';
import { nameOfModel } from '../../model/displayNameOf.js';
import { useEntityForm } from '../../state/form/useEntityForm.js';
import { useAdminLinks } from '../../state/Links.js';
import { useText } from '../../state/messages/useText.js';
import { FormView } from './FormView.js';

/** What the link to a form can carry. */
interface FormPageState {
  values?: Values;
  duplicateOf?: Id;
  /** Where Save and Cancel lead. Default: the record's page. */
  returnTo?: string;
}

/** The page at `/:entity/create` and `/:entity/:id/edit`. */
export const FormPage = observer(function FormPage({ entity, id }: { entity: EntityInfo; id?: Id }) {
  const { t } = useText();
  const { session } = useAdmin();
  const links = useAdminLinks();
  const { values, duplicateOf, returnTo } = (useLocation().state ?? {}) as FormPageState;
  const form = useEntityForm(entity.modelClass, { id, values, duplicateOf });
  if (form.status === 'notFound') return <NotFound />;

  const canRead = session.rightsOf(entity).read;
  const list = canRead ? links.backToList(entity) : links.home;
  // The stored name, so that the heading neither follows the typing nor renders with it.
  const name = id !== undefined && form.stored ? nameOfModel(form.stored) : undefined;
  // Saving a part of a key gives the row another id than the address has.
  const current = id === undefined ? undefined : (form.draft.storedId ?? id);
  const crumbs = [
    ...(canRead ? [{ label: entity.pluralLabel, to: list }] : []),
    ...(current !== undefined && name ? [{ label: name, to: links.record(entity, current) }] : []),
  ];
  const title =
    id === undefined
      ? t('form.new', { entity: entity.label })
      : t('form.edit', { name: name ?? entity.label });
  const exit = (key: Id | undefined) =>
    returnTo ?? (key === undefined || form.isGone || !canRead ? list : links.record(entity, key));
  const onSaved = () => {
    // What was typed during the save is still to be saved.
    if (!form.isDirty) links.go(exit(form.model.id), { replace: true });
  };
  return (
    <div className="ea-page ea-form-page">
      <DraftBoundary>
        <PageHeader title={title} crumbs={crumbs} />
      </DraftBoundary>
      <FormView
        form={form}
        takesFocus={id === undefined}
        onSaved={onSaved}
        cancel={<LinkButton to={exit(current ?? duplicateOf)}>{t('cancel')}</LinkButton>}
      />
    </div>
  );
});
