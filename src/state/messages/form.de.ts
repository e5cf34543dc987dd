import type { formEn } from './form.en.js';

export const formDe: Record<keyof typeof formEn, string> = {};
