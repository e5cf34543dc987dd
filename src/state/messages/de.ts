import { detailDe } from './detail.de.js';
import type { Messages } from './en.js';
import { fieldsDe } from './fields.de.js';
import { formDe } from './form.de.js';
import { listDe } from './list.de.js';
import { permissionsDe } from './permissions.de.js';
import { problemsDe } from './problems.de.js';
import { sheetsDe } from './sheets.de.js';
import { shellDe } from './shell.de.js';

export const de: Required<Messages> = {
  ...problemsDe,
  ...shellDe,
  ...listDe,
  ...detailDe,
  ...permissionsDe,
  ...formDe,
  ...fieldsDe,
  ...sheetsDe,
};
