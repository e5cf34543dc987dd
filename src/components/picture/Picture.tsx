import { useCallback, useEffect, useRef, useState } from 'react';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { isUpload } from '../../model/fieldTypes/file.js';
import { useOptionalAdmin } from '../../state/AdminContext.js';
import { useText } from '../../state/messages/useText.js';
import { useLoaded } from '../../state/useLoaded.js';
import { Icon } from '../Icon.js';
import { borrowPicture } from './borrowPicture.js';
import { pictureUrl } from './pictureUrl.js';

export interface PictureProps {
  field: FieldInfo;
  /** A file's id, a `File` that waits to be uploaded, or the address in a text field. */
  value: unknown;
  /** Otherwise it is a thumbnail, which fits into a line. */
  isLarge?: boolean;
}

const ADDRESS = /^(https?:\/\/|\/|data:image\/(png|jpeg|gif|webp|avif)[;,])/i;

/** Whether an element has been in sight yet. */
function useSeen() {
  const ref = useRef<HTMLSpanElement>(null);
  const [isSeen, setSeen] = useState(typeof IntersectionObserver === 'undefined');
  useEffect(() => {
    if (isSeen || !ref.current) return undefined;
    const observer = new IntersectionObserver((entries) => {
      if (entries.some(({ isIntersecting }) => isIntersecting)) setSeen(true);
    });
    observer.observe(ref.current);
    return () => observer.disconnect();
  }, [isSeen]);
  return [ref, isSeen] as const;
}

/** An image field's picture, in a frame that has its size from the start. It loads when it comes into view. */
export function Picture({ field, value, isLarge }: PictureProps) {
  const { t } = useText();
  const files = useOptionalAdmin()?.dataSource.files;
  const [ref, isSeen] = useSeen();
  const [broken, setBroken] = useState<string>();
  const { value: url, error } = useLoaded(
    useCallback(
      async (signal) => {
        if (!isSeen) return undefined;
        if (isUpload(value)) return pictureUrl(value, value.type, signal);
        // Through the data source, as an address could not carry a bearer token.
        if (field.type.isFile) return files ? borrowPicture(files, String(value), signal) : null;
        return ADDRESS.test(String(value)) ? String(value) : null;
      },
      [field, files, value, isSeen],
    ),
  );
  const hasFailed = error !== undefined || url === null || (url !== undefined && url === broken);
  return (
    <span ref={ref} className={isLarge ? 'ea-picture ea-picture-large' : 'ea-picture'}>
      {hasFailed ? (
        <span title={t('image.none')}>
          <Icon name="file" />
          <span className={isLarge ? undefined : 'ea-visually-hidden'}>{t('image.none')}</span>
        </span>
      ) : (
        url && <img src={url} alt={field.label} referrerPolicy="no-referrer" onError={() => setBroken(url)} />
      )}
    </span>
  );
}
