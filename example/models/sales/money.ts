/** How the sales section shows an amount. */
export const money = { style: 'currency', currency: 'EUR' } as const;
