/**
 * Whether a key belongs to an input method, where Enter confirms a word and Escape drops it. Safari ends the
 * composition before it reports that last key, and marks it only by its key code.
 */
export const isComposing = (event: KeyboardEvent): boolean => event.isComposing || event.keyCode === 229;
