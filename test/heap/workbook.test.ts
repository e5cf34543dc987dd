import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { serial, workbook } from '../fixtures/sheets/workbook.js';

test('a workbook of 200,000 rows with a stray cell in its last corner is read in a heap of 512 MB', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'entity-admin-workbook-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const rows = Array.from({ length: 200_000 }, (_, at) => [`Person ${at}`, at, serial(40_000)]);
  const stray = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&';
  const path = join(folder, 'large.xlsx');
  await writeFile(path, workbook({ Data: [['name', 'visits', 'born'], ...rows] }, ['</sheetData>', stray]));

  const { stdout } = await promisify(execFile)(process.execPath, [
    '--max-old-space-size=512',
    '--import=tsx',
    'test/bench/spreadsheetReader.ts',
    path,
  ]);
  // The problem is the stray cell's column, which has no field.
  expect(JSON.parse(stdout)).toMatchObject({ rows: 200_000, problems: 1 });
});
