import { useCallback, useState } from 'react';
import type { DataSource, FileDetails } from '../data/DataSource.js';
import { sizeText } from '../model/fieldTypes/bytes.js';
import { useOptionalAdmin } from '../state/AdminContext.js';
import { useText } from '../state/messages/useText.js';
import { useLoaded } from '../state/useLoaded.js';
import { Button } from './Button.js';
import { Icon } from './Icon.js';
import { pictureUrl, RASTER } from './picture/pictureUrl.js';
import { saveFile } from './saveFile.js';

const PLAIN_TEXT = /^text\/(plain|csv|markdown)\b/;
const LARGEST_PREVIEW = 10_000_000;
const TEXT_PREVIEW_BYTES = 2000;

type Files = NonNullable<DataSource['files']>;

async function loadPreview(files: Files, { id, contentType, size }: FileDetails, signal: AbortSignal) {
  if (size > LARGEST_PREVIEW || !(RASTER.test(contentType) || PLAIN_TEXT.test(contentType))) return undefined;
  const content = await files.content(id, signal);
  if (!RASTER.test(contentType)) return { text: await content.slice(0, TEXT_PREVIEW_BYTES).text() };
  return { picture: await pictureUrl(content, contentType, signal) };
}

function StoredFile({ files, id, isCompact }: { files: Files; id: string; isCompact: boolean }) {
  const { t, errorText, locale } = useText();
  const admin = useOptionalAdmin();
  const [isBusy, setBusy] = useState(false);
  const { value: details, error } = useLoaded(useCallback(() => files.details(id), [files, id]));
  const { value: preview } = useLoaded(
    useCallback(
      async (signal) => (details && !isCompact ? loadPreview(files, details, signal) : undefined),
      [files, details, isCompact],
    ),
  );
  if (!details) return <span className="ea-muted">{t(error ? 'unavailable' : 'loading')}</span>;

  const download = async () => {
    setBusy(true);
    try {
      saveFile(new Blob([await files.content(id)], { type: 'application/octet-stream' }), details.name);
    } catch (failure) {
      admin?.notices.show(errorText(failure), 'error');
    }
    setBusy(false);
  };
  return (
    <div className="ea-stored-file">
      {preview?.picture && <img src={preview.picture} alt={details.name} />}
      {preview?.text && <pre dir="auto">{preview.text}</pre>}
      <div className="ea-stored-file-line">
        <Icon name="file" />
        <span className="ea-ellipsis" dir="auto">
          {details.name}
        </span>
        <span className="ea-muted">{sizeText(details.size, locale)}</span>
        <Button
          variant="ghost"
          icon="download"
          aria-label={t('download', { name: details.name })}
          isBusy={isBusy}
          onClick={() => void download()}
        />
      </div>
    </div>
  );
}

/** A stored file: its name and size, a button that downloads it, and a preview of a picture or of plain text. */
export function FilePreview({ id, isCompact = false }: { id: string; isCompact?: boolean }) {
  const files = useOptionalAdmin()?.dataSource.files;
  return files ? <StoredFile files={files} id={id} isCompact={isCompact} /> : <span>{id}</span>;
}
