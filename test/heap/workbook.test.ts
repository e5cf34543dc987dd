import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { serial, workbook } from '../fixtures/sheets/workbook.js';

/** The numbers of rows and problems that `readCsv` finds in a process with a heap of 512 MB. */
async function readCapped(file: Uint8Array) {
  const folder = await mkdtemp(join(tmpdir(), 'entity-admin-workbook-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const path = join(folder, 'large.xlsx');
  await writeFile(path, file);
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--max-old-space-size=512',
    '--import=tsx',
    'test/bench/spreadsheetReader.ts',
    path,
  ]);
  return JSON.parse(stdout);
}

test('a workbook of 200,000 rows with a stray cell in its last corner is read in a heap of 512 MB', async () => {
  const rows = Array.from({ length: 200_000 }, (_, at) => [`Person ${at}`, at, serial(40_000)]);
  const stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&';
  const file = workbook({ Data: [['name', 'visits', 'born'], ...rows] }, ['</sheetData>', stray]);
  // The problem is the stray cell's column, which has no field.
  expect(await readCapped(file)).toMatchObject({ rows: 200_000, problems: 1 });
});

test('a workbook that spans 500 million cells is refused within that heap', async () => {
  const wide = `<row>${'<c><v>1</v></c>'.repeat(10_000)}</row>`;
  const far = Array.from({ length: 50_000 }, (_, at) => `<row><c r="NTP${at + 2}"><v>1</v></c></row>`);
  const file = workbook({ Data: [['name'], ['Ada']], Wide: [] }, [
    '<sheetData></',
    `<sheetData>${wide}${far.join('')}</`,
  ]);
  expect(await readCapped(file)).toMatchObject({ rows: 0, problems: 1 });
});
