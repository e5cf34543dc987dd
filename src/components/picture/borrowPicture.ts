import type { DataSource } from '../../data/DataSource.js';
import { pictureUrl } from './pictureUrl.js';

type Files = NonNullable<DataSource['files']>;

interface Loan {
  url: Promise<string>;
  borrowers: number;
  end: AbortController;
  timer?: ReturnType<typeof setTimeout>;
}

const LARGEST_PICTURE = 20_000_000;
/** Long enough to get from a list to one of its rows, or from one search in a picker to the next. */
const KEPT_MS = 3000;

const loans = new WeakMap<Files, Map<string, Loan>>();

async function download(files: Files, id: string, signal: AbortSignal): Promise<string> {
  const { contentType, size } = await files.details(id);
  if (!contentType.startsWith('image/') || size > LARGEST_PICTURE)
    throw new Error(`The file ${id} is not an image that can be shown.`);
  return pictureUrl(await files.content(id, signal), contentType, signal);
}

/** The address of a stored image, until `signal` aborts. All who show one image share one download. */
export function borrowPicture(files: Files, id: string, signal: AbortSignal): Promise<string> {
  const open = loans.get(files) ?? new Map<string, Loan>();
  const end = new AbortController();
  const loan = open.get(id) ?? { url: download(files, id, end.signal), borrowers: 0, end };
  loans.set(files, open.set(id, loan));
  loan.borrowers++;
  clearTimeout(loan.timer);
  signal.addEventListener('abort', () => {
    if (--loan.borrowers > 0) return;
    loan.timer = setTimeout(() => {
      open.delete(id);
      loan.end.abort();
    }, KEPT_MS);
  });
  return loan.url;
}
