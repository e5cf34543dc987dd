import { useState } from 'react';
import type { Id } from '../model/Backend.js';
import { downloadNameOf } from '../model/downloadNameOf.js';
import type { FieldInfo } from '../model/FieldInfo.js';
import { useOptionalAdmin } from '../state/AdminContext.js';
import { useText } from '../state/messages/useText.js';
import { Icon } from './Icon.js';
import { saveFile } from './saveFile.js';

/** The size of a `bytes` value, which downloads it. It is a button, as a link could not carry a host's headers. */
export function BytesLink({ field, id, size }: { field: FieldInfo; id: Id; size: unknown }) {
  const { t, locale, errorText } = useText();
  const admin = useOptionalAdmin();
  const [isBusy, setBusy] = useState(false);
  const files = admin?.dataSource.files;
  const shown = field.format(size, locale);
  if (!files?.bytes) return <span>{shown}</span>;
  const download = async () => {
    setBusy(true);
    try {
      const content = (await files.bytes?.(field.entity, id, field.name)) ?? '';
      saveFile(new Blob([content], { type: 'application/octet-stream' }), downloadNameOf(field, id));
    } catch (failure) {
      admin?.notices.show(errorText(failure), 'error');
    }
    setBusy(false);
  };
  return (
    <button
      type="button"
      className="ea-link ea-download"
      aria-label={t('download', { name: `${field.label}, ${shown}` })}
      aria-disabled={isBusy || undefined}
      onClick={() => isBusy || void download()}
    >
      <Icon name="download" />
      <span>{shown}</span>
    </button>
  );
}
