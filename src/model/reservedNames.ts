/** The fields that every entity has beside `id`, and that the server fills in. */
export const STAMPS: readonly string[] = ['created', 'modified', 'owner'];

/** What no field can be called, as models, conditions and rows use these names themselves. */
export const RESERVED =
  /^(_.*|and|or|not|save|delete|validate|isDirty|hasValidationError|getDisplayName|getErrorsForAttribute|constructor|toString|valueOf|hasOwnProperty)$/;
