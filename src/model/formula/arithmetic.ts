/** A quotient has at most so many places. */
export const QUOTIENT_PLACES = 20;

/** Smaller fractions are dropped before a number becomes a float, which PostgreSQL would refuse as an underflow. */
export const FLOAT_PLACES = 300;

/** What a number has to stay between to fit each type. */
export const BOUNDS = {
  integer: [-(2n ** 31n) - 1n, 2n ** 31n],
  bigint: [-(2n ** 63n) - 1n, 2n ** 63n],
  float: [-(10n ** 308n), 10n ** 308n],
} as const;

export const isBounded = (type: string): type is keyof typeof BOUNDS => Object.hasOwn(BOUNDS, type);

/** A number's digits without its point, and how many of them follow the point. */
function read(digits: string): [bigint, number] {
  const point = digits.indexOf('.');
  return point < 0 ? [BigInt(digits), 0] : [BigInt(digits.replace('.', '')), digits.length - point - 1];
}

function write(units: bigint, places: number): string {
  if (places === 0) return String(units);
  const digits = String(units < 0 ? -units : units).padStart(places + 1, '0');
  return `${units < 0 ? '-' : ''}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** Moves the point to the right, or cuts digits off where `places` is negative. */
const shift = (units: bigint, places: number) =>
  places === 0 ? units : places > 0 ? units * 10n ** BigInt(places) : units / 10n ** BigInt(-places);

const dropLastDigit = (units: bigint) => (units + (units < 0 ? -5n : 5n)) / 10n;

function combine(a: string, b: string, sign: bigint): string {
  const [[left, before], [right, after]] = [read(a), read(b)];
  const places = Math.max(before, after);
  return write(shift(left, places - before) + sign * shift(right, places - after), places);
}

/** Exact arithmetic on digits. The results have the places that PostgreSQL's `numeric` gives them. */
export const ARITHMETIC = {
  add: (a: string, b: string): string => combine(a, b, 1n),
  subtract: (a: string, b: string): string => combine(a, b, -1n),
  multiply(a: string, b: string): string {
    const [[left, before], [right, after]] = [read(a), read(b)];
    return write(left * right, before + after);
  },
  divide(a: string, b: string): string | null {
    const [[left, before], [right, after]] = [read(a), read(b)];
    if (right === 0n) return null;
    const quotient = shift(left, QUOTIENT_PLACES + 1 + after) / shift(right, before);
    return write(dropLastDigit(quotient), QUOTIENT_PLACES).replace(/\.?0+$/, '');
  },
};

/** A half goes away from zero. With negative `places` it rounds to tens, hundreds and so on. */
export function round(digits: string, places: number): string {
  const [units, own] = read(digits);
  const rounded = dropLastDigit(shift(units, places + 1 - own));
  return places < 0 ? write(shift(rounded, -places), 0) : write(rounded, places);
}

/** A number as a field of that type holds it, or null where it is too large. */
export function fit(digits: string, type: keyof typeof BOUNDS): string | number | null {
  const rounded = round(digits, type === 'float' ? FLOAT_PLACES : 0);
  const whole = BigInt(rounded.replace(/\..*/, ''));
  const [low, high] = BOUNDS[type];
  if (whole <= low || whole >= high) return null;
  return type === 'bigint' ? rounded : Number(rounded);
}
