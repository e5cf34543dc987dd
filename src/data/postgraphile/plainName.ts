/** The same text for `unit_price`, `UNIT_PRICE` and `unitPrice`, as PostGraphile spells one name in all these ways. */
export const plainName = (name: string): string => name.replaceAll('_', '').toLowerCase();
