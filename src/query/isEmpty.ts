export const isEmpty = (value: unknown): value is null | undefined => value === undefined || value === null;
