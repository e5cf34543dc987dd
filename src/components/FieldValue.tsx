import { observer } from 'mobx-react-lite';
import type { ReactNode } from 'react';
import { FieldInfo } from '../model/FieldInfo.js';
import type { AnyModel } from '../model/Model.js';
import { stateOf } from '../model/ModelState.js';
import { isEmpty } from '../query/isEmpty.js';
import { useOptionalAdmin } from '../state/AdminContext.js';
import { nameOfModel } from '../model/displayNameOf.js';
import { useLinks } from '../state/Links.js';
import { memberOf } from '../state/Member.js';
import { useText } from '../state/messages/useText.js';
import { customViewOf } from '../state/customViewOf.js';
import { BytesLink } from './BytesLink.js';
import { CustomView } from './CustomView.js';
import { FilePreview } from './FilePreview.js';
import { Link } from './Link.js';
import { missingTargetText } from './missingTargetText.js';
import { Picture } from './picture/Picture.js';
import { plainValue } from './plainValue.js';
import { RichText } from './richText/RichText.js';

function RecordLink({ model, className }: { model: AnyModel; className: string }) {
  const links = useLinks();
  const name = nameOfModel(model);
  if (!links || isEmpty(model.id))
    return (
      <span className={className === 'ea-link' ? undefined : className} dir="auto">
        {name}
      </span>
    );
  return (
    <Link className={className} dir="auto" to={links.record(stateOf(model).entity, model.id)}>
      {name}
    </Link>
  );
}

function richValue(field: FieldInfo, value: unknown): ReactNode {
  if (field.displayType === 'password') return undefined;
  if (field.storedAs === 'json') return <pre className="ea-code">{field.toText(value)}</pre>;
  if (field.isImage) {
    return (
      <div className="ea-image-value">
        <Picture field={field} value={value} isLarge />
        {field.type.isFile && typeof value === 'string' && <FilePreview id={value} isCompact />}
      </div>
    );
  }
  if (typeof value !== 'string') return undefined;
  if (field.isRichText) return <RichText html={value} />;
  if (field.type.isFile) return <FilePreview id={value} />;
  // Only these schemes: a `javascript:` address stays text.
  if (!/^https?:\/\/\S+$/i.test(value)) return undefined;
  return (
    <a className="ea-link" href={value} target="_blank" rel="noopener noreferrer">
      {value}
    </a>
  );
}

/** One field or to-many relation of a model, for reading. A reference shows its label where its navigation is loaded. */
export const FieldValue = observer(function FieldValue({ model, name }: { model: AnyModel; name: string }) {
  const text = useText();
  const admin = useOptionalAdmin();
  const state = stateOf(model);
  const member = memberOf(state.entity, name) ?? state.entity.field(name);
  const value = state.get(name);

  const View = customViewOf(member, admin);
  if (View)
    return <CustomView View={View} model={model} modelProperty={name} value={value} resetKey={value} />;
  if (
    isEmpty(value) ||
    value === '' ||
    (Array.isArray(value) &&
      value.length === 0 &&
      !(member instanceof FieldInfo && member.storedAs === 'json'))
  ) {
    return <span className="ea-muted">—</span>;
  }
  if (!(member instanceof FieldInfo)) {
    return (
      <span className="ea-badges">
        {([value].flat() as AnyModel[]).map((related, at) => (
          <RecordLink key={at} model={related} className="ea-badge" />
        ))}
      </span>
    );
  }
  if (member.reference) {
    const target = state.get(member.reference.name) as AnyModel | undefined;
    if (target) return <RecordLink model={target} className="ea-link" />;
    return <span className="ea-muted">{missingTargetText(member, value, text)}</span>;
  }
  if (member.storedAs === 'bytes') return <BytesLink field={member} id={model.id} size={value} />;
  return (
    richValue(member, value) ?? (
      <span className={member.storedAs === 'list' ? 'ea-badges' : 'ea-value'} dir="auto">
        {plainValue(member, value, text)}
      </span>
    )
  );
});
