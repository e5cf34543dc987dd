import type { Validator } from './declarations.js';
import { fieldDecorator, type FieldDecorator } from './fieldDecorator.js';
import { compareDigits, exactDigits } from './fieldTypes/digits.js';
import { fieldTypes, type FieldTypeName } from './fieldTypes/index.js';
import type { AnyModel } from './Model.js';
import { problem, type ProblemKey } from './problems.js';

const validator = (definition: Validator) => fieldDecorator({ validators: [definition] });

const ofForm = (name: string, key: ProblemKey, test: (text: string) => boolean) =>
  validator({ name, check: (value) => (test(String(value)) ? null : problem(key)) });

function ofType(name: string, impliedType: FieldTypeName): FieldDecorator {
  const type = fieldTypes[impliedType];
  return validator({
    name,
    impliedType,
    check: (value) => (type.coerce(value) === undefined ? problem(type.refusal(value)) : null),
  });
}

function bound(side: 'min' | 'max', limit: number | string): FieldDecorator {
  const name = side === 'min' ? 'Min' : 'Max';
  const digits = exactDigits(limit);
  if (digits === undefined) throw new TypeError(`Validators.${name} takes a number, not "${limit}".`);
  return validator({
    name,
    constraints: { [side]: limit },
    check(value) {
      const given = exactDigits(value);
      if (given === undefined) return problem('problem.number');
      const order = compareDigits(given, digits);
      return (side === 'min' ? order < 0 : order > 0) ? problem(`problem.${side}`, { [side]: limit }) : null;
    },
  });
}

function length(min = 0, max = Infinity): FieldDecorator {
  const hasMax = Number.isFinite(max);
  return validator({
    name: 'Length',
    constraints: { ...(min > 0 && { minLength: min }), ...(hasMax && { maxLength: max }) },
    check(value) {
      const { length: count } = Array.from(String(value));
      if (count >= min && count <= max) return null;
      if (min > 0 && hasMax) return problem('problem.length', { min, max });
      return hasMax ? problem('problem.tooLong', { max }) : problem('problem.tooShort', { min });
    },
  });
}

const isEmail = (text: string) =>
  text.length <= 254 && /^[^\s@<>(),;:"]+@[^\s@.<>(),;:"]+(\.[^\s@.<>(),;:"]+)+$/.test(text);

const isWebAddress = (text: string) => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);

function isIpAddress(text: string): boolean {
  if (text.includes(':')) return /^[\da-f:.]+$/i.test(text) && URL.canParse(`http://[${text}]`);
  const parts = text.split('.');
  return parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256);
}

type Verdict = string | null | undefined;

/**
 * Rules for a field's value. They run in the form and again on the server. All but `Required` and `Custom`
 * accept an empty value.
 *
 * @example
 * @Validators.Required() @Validators.Length(2, 80) @attribute() name?: string;
 */
export const Validators = {
  /** `0` and `false` count as values; blank text does not. */
  Required: (): FieldDecorator => validator({ name: 'Required', constraints: { required: true } }),
  /** Counts code points. */
  Length: (min?: number, max?: number): FieldDecorator => length(min, max),
  Min: (min: number | string): FieldDecorator => bound('min', min),
  Max: (max: number | string): FieldDecorator => bound('max', max),
  Integer: (): FieldDecorator => ofType('Integer', 'integer'),
  Numeric: (): FieldDecorator => ofType('Numeric', 'float'),
  Email: (): FieldDecorator => ofForm('Email', 'problem.email', isEmail),
  /** Accepts `http` and `https` only. */
  Url: (): FieldDecorator => ofForm('Url', 'problem.url', isWebAddress),
  Uuid: (): FieldDecorator => ofType('Uuid', 'uuid'),
  IpAddress: (): FieldDecorator => ofForm('IpAddress', 'problem.ipAddress', isIpAddress),
  Date: (): FieldDecorator => ofType('Date', 'date'),
  DateTime: (): FieldDecorator => ofType('DateTime', 'datetime'),
  Time: (): FieldDecorator => ofType('Time', 'time'),
  Regex(pattern: RegExp | string, message?: string): FieldDecorator {
    const expression = new RegExp(pattern);
    const finding = message ? { message } : problem('problem.pattern');
    // `search` keeps no position between calls, as `test` does for a global pattern.
    return validator({
      name: 'Regex',
      check: (value) => (String(value).search(expression) < 0 ? finding : null),
    });
  },
  /** Checked by the server when the row is saved. With `within`, only among rows that have the same values there. */
  Unique: (options: { within?: readonly string[] } = {}): FieldDecorator => {
    const { within = [], ...rest } = options;
    if (!Array.isArray(within) || Object.keys(rest).length > 0)
      throw new TypeError("Validators.Unique takes only { within: ['field'] }.");
    return validator({
      name: 'Unique',
      ...(within.length > 0 ? { within } : { constraints: { unique: true } }),
    });
  },
  /** `check` gives a message, or null for a good value. It may be async. */
  // oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- they let a check name its own types
  Custom<Value = unknown, T = AnyModel>(
    name: string,
    check: (value: Value, model: T) => Verdict | Promise<Verdict>,
  ): FieldDecorator {
    const toFinding = (message: Verdict) => (message ? { message } : null);
    return validator({
      name,
      custom(value, model) {
        const verdict = check(value as Value, model as T);
        return typeof verdict === 'object' && verdict !== null ? verdict.then(toFinding) : toFinding(verdict);
      },
    });
  },
};
