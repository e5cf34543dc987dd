import type { sheetsEn } from './sheets.en.js';

export const sheetsDe: Record<keyof typeof sheetsEn, string> = {};
