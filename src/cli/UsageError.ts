/** A problem that the person at the terminal can mend. It is shown without a stack. */
export class UsageError extends Error {}
