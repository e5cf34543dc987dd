import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { MEGABYTE, MOST_UNPACKED_MEGABYTES } from '../limits.js';
import { exposeCells, paddingMasks } from './exposeCells.js';
import { isBlank, type Cell, type Sheet } from './Sheet.js';

export type WorkbookRefusal = 'sheet.tooLargeUnpacked' | 'sheet.notSpreadsheet';

const isXml = ({ name }: { name: string }) => /\.(xml|rels)$/.test(name);

function unpackedSize(bytes: Uint8Array): number {
  let size = 0;
  unzipSync(bytes, {
    filter(file) {
      if (isXml(file)) size += file.originalSize;
      return false;
    },
  });
  return size;
}

function repack(bytes: Uint8Array): ArrayBuffer {
  const files = unzipSync(bytes, { filter: isXml });
  const masks = paddingMasks(strFromU8(files['xl/styles.xml'] ?? new Uint8Array()));
  for (const [name, content] of Object.entries(files)) {
    if (/worksheets\/[^/]+\.xml$/.test(name)) files[name] = strToU8(exposeCells(strFromU8(content), masks));
  }
  return zipSync(files, { level: 0 }).buffer;
}

/** The sheets of an .xlsx file, in one long computation. A refusal is a value, so that it can leave a worker. */
export async function parseWorkbook(bytes: Uint8Array): Promise<Sheet[] | WorkbookRefusal> {
  try {
    if (unpackedSize(bytes) > MOST_UNPACKED_MEGABYTES * MEGABYTE) return 'sheet.tooLargeUnpacked';
    const sheets = await readXlsxFile(repack(bytes));
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data
        .map((cells, at) => ({ line: at + 1, cells: cells.map((cell) => (cell ?? '') as Cell) }))
        .filter(({ cells }) => !cells.every(isBlank)),
    }));
  } catch {
    return 'sheet.notSpreadsheet';
  }
}
