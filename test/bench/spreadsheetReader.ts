/** Reads one file with `readCsv` in a process of its own, and prints what that took. */
import { readFile } from 'node:fs/promises';
import { readCsv } from '../../src/csv/index.js';
import { Contact } from '../fixtures/sheets/models.js';

const file = await readFile(process.argv[2] ?? '');
const before = process.cpuUsage();
const { rows, problems } = await readCsv(Contact, file);
const { user, system } = process.cpuUsage(before);
const peak = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(
  JSON.stringify({ rows: rows.length, problems: problems.length, cpu: (user + system) / 1e6, peak }),
);
