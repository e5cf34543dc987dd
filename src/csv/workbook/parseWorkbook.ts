import type { Sheet } from '../file/Sheet.js';
import { MOST_CELLS, MOST_SHEETS } from '../limits.js';
import { sheetError } from '../sheetMessages.js';
import { Archive } from './Archive.js';
import { Grid } from './Grid.js';
import { readNumberFormats } from './numberFormats.js';
import { readWorksheet } from './readWorksheet.js';
import { cellText, RichText } from './RichText.js';
import { decodeEntities, isTrue } from './scanXml.js';

/** Other files that are zip archives, by a part that only they have. */
const OTHER_FORMATS = {
  'xl/workbook.bin': 'Excel Binary (.xlsb)',
  'content.xml': 'OpenDocument (.ods)',
  'index/document.iwa': 'Apple Numbers',
  'word/document.xml': 'Word (.docx)',
  'ppt/presentation.xml': 'PowerPoint (.pptx)',
};

function findWorkbook(archive: Archive): string {
  const [, format] = Object.entries(OTHER_FORMATS).find(([path]) => archive.has(path)) ?? [];
  if (format) throw sheetError('VALIDATION', 'sheet.otherFormat', { format });
  const linked = archive.relationshipsOf('').find(({ type }) => type === 'officeDocument')?.path;
  if (!linked && !archive.has('xl/workbook.xml')) throw sheetError('VALIDATION', 'sheet.archive');
  return linked ?? 'xl/workbook.xml';
}

function readContents(archive: Archive, path: string) {
  const tabs: { name: string; id: string | undefined; isHidden: boolean }[] = [];
  let is1904 = false;
  archive.scan(path, {
    open(tag, attributes) {
      if (tag === 'workbookPr') is1904 ||= isTrue(attributes().date1904);
      if (tag !== 'sheet') return;
      const { name = '', state = 'visible', ...others } = attributes();
      const id = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
      if (
        tabs.push({ name: cellText(decodeEntities(name)), id, isHidden: state !== 'visible' }) > MOST_SHEETS
      )
        throw sheetError('LIMIT_EXCEEDED', 'sheet.tooManySheets', { limit: MOST_SHEETS });
    },
  });
  return { tabs, is1904 };
}

function readStrings(archive: Archive, path: string, spend: (cells: number) => void): string[] {
  const strings: string[] = [];
  const text = new RichText();
  archive.scan(path, {
    open: (name) => text.open(name),
    text: (part) => text.text(part),
    close(name) {
      text.close(name);
      if (name !== 'si') return;
      spend(1);
      strings.push(text.take());
    },
  });
  return strings;
}

function cellBudget(): (cells: number) => void {
  let left = MOST_CELLS;
  return (cells) => {
    if ((left -= cells) < 0) throw sheetError('LIMIT_EXCEEDED', 'sheet.tooManyCells', { limit: MOST_CELLS });
  };
}

/** The worksheets of an .xlsx file, in one long computation. */
export function parseWorkbook(bytes: Uint8Array): Sheet[] {
  const archive = new Archive(bytes);
  const workbook = findWorkbook(archive);
  const { tabs, is1904 } = readContents(archive, workbook);
  const links = archive.relationshipsOf(workbook);
  const worksheets = tabs.flatMap(({ id, ...tab }) => {
    const link = links.find((candidate) => candidate.id === id);
    // Charts, dialogs and macros have tabs too. The oldest macro modules have no part at all.
    if (id && !link) throw sheetError('VALIDATION', 'sheet.damaged', { part: tab.name });
    return link?.type === 'worksheet' ? { ...tab, path: link.path } : [];
  });
  archive.checkSize(worksheets.map(({ path }) => path));

  const [strings, styles] = ['sharedStrings', 'styles'].map((name) =>
    [links.find(({ type }) => type === name)?.path, `xl/${name.toLowerCase()}.xml`].find(
      (path) => path && archive.has(path),
    ),
  );
  const shared = {
    strings: strings ? readStrings(archive, strings, cellBudget()) : [],
    formats: styles ? readNumberFormats(archive, styles, is1904) : [],
  };
  const spend = cellBudget();
  return worksheets.map(({ path, ...tab }) => {
    const grid = new Grid(spend);
    readWorksheet(archive, path, shared, grid);
    return { ...tab, is1904, ...grid.finish() };
  });
}
