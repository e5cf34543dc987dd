import { problemMessages } from '../../model/problems.js';
import { detailEn } from './detail.en.js';
import { fieldsEn } from './fields.en.js';
import { formEn } from './form.en.js';
import { listEn } from './list.en.js';
import { permissionsEn } from './permissions.en.js';
import type { RequiredKey } from './RequiredKey.js';
import { sheetsEn } from './sheets.en.js';
import { shellEn } from './shell.en.js';

/** `{name}` is replaced by a parameter. A key that ends in `.one` is used for its stem where `count` is singular. */
export const en = {
  ...problemMessages,
  ...shellEn,
  ...listEn,
  ...detailEn,
  ...permissionsEn,
  ...formEn,
  ...fieldsEn,
  ...sheetsEn,
};

export type MessageKey = keyof typeof en;

/** All the text of the screens, by key. Newer keys are optional and fall back to English; `Required<Messages>` has all. */
export type Messages = Record<RequiredKey, string> & Partial<Record<MessageKey, string>>;
