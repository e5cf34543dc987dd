export const sheetsEn = {} as const;
