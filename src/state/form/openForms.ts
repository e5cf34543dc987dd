import { observable } from 'mobx';

/** The forms on the page, oldest first. A router takes one blocker, so the first of them guards them all. */
export const openForms = observable.array<{ readonly isDirty: boolean }>([], { deep: false });

export const hasUnsavedChanges = (): boolean => openForms.some((form) => form.isDirty);
