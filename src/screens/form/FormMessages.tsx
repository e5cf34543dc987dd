import { observer } from 'mobx-react-lite';
import { Alert } from '../../components/Alert.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import { EntityError, hasCode } from '../../query/EntityError.js';
import { useAdmin } from '../../state/AdminContext.js';
import type { FormStore } from '../../state/form/FormStore.js';
import { useText } from '../../state/messages/useText.js';

/** The labels along a path such as `lines.price`. */
function labelsOf(entity: EntityInfo | undefined, path: string): string[] {
  const [name = '', ...rest] = path.split('.');
  const relation = entity?.findRelation(name);
  const label = (entity?.findField(name) ?? relation)?.label ?? name;
  return rest.length === 0 ? [label] : [label, ...labelsOf(relation?.target, rest.join('.'))];
}

/** Why a save failed, unless all of it is said beside the fields. */
const Refusal = observer(function Refusal({ form }: { form: FormStore }) {
  const { t, errorText, problemText } = useText();
  const { error, entity, fields } = form;
  const { session } = useAdmin();
  if (error === undefined) return null;
  const wasExpired = hasCode(error, 'UNAUTHENTICATED');
  if (wasExpired && session.canSignIn && session.user && !session.isExpired)
    return <Alert tone="info">{t('form.saveAgain')}</Alert>;
  const problems = Object.entries(error instanceof EntityError ? error.problems : {});
  const isInput = (name: unknown) => fields.some((field) => field.name === name && !field.isReadOnly);
  const isAtChild = (name: unknown, position: unknown) => {
    const relation = isInput(name) ? form.draft.children.get(String(name))?.relation : undefined;
    return relation !== undefined && (!relation.isList || position !== undefined);
  };
  const unseen = problems.filter(([path, list]) => {
    const [name, ...rest] = path.split('.');
    return !isInput(path) && !(rest.length === 1 && list.every(({ rows }) => isAtChild(name, rows?.[0])));
  });
  const [name, position] = (error instanceof EntityError && error.rowPath) || [];
  if (problems.length > 0 ? unseen.length === 0 : isAtChild(name, position)) return null;
  return (
    <Alert>
      <strong>{t('form.notSaved')}</strong>
      <span>{` ${errorText(error)}`}</span>
      {unseen.map(([path, list]) => (
        <div key={path}>{`${labelsOf(entity, path).join(' › ')}: ${list.map(problemText).join(' ')}`}</div>
      ))}
    </Alert>
  );
});

/** What concerns the form as a whole. */
export const FormMessages = observer(function FormMessages({ form }: { form: FormStore }) {
  const { t } = useText();
  const count = form.conflicts.length;
  return (
    <>
      <Refusal form={form} />
      <div className="ea-form-warnings" aria-live="polite">
        {form.isGone && form.error === undefined && <Alert tone="warning">{t('form.gone')}</Alert>}
        {count > 0 && <Alert tone="warning">{t('form.conflict.summary', { count })}</Alert>}
      </div>
    </>
  );
});
