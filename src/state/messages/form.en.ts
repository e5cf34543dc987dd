export const formEn = {} as const;
