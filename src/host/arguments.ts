/** Checks what a JavaScript program passes to the library, which no compiler has checked for it. */
import { closestName } from '../parser/closest-name.js';
import { AslError } from '../parser/diagnostic.js';

export interface Shape {
  /** Completes "… must be". */
  readonly wanted: string;
  fits(value: unknown): boolean;
}

/** An object whose keys are its content. A Map, a Promise or a list would read as an empty one. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function described(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (isObject(value)) return 'an object';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null)
    return `a ${Object.prototype.toString.call(value).slice(8, -1)}`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** Any value, for a message. */
export function shown(value: unknown): string {
  const text = described(value);
  return text.length > 50 ? `${text.slice(0, 47)}...` : text;
}

const ofType = (type: string, wanted: string): Shape => ({ wanted, fits: (value) => typeof value === type });

export const TEXT = ofType('string', 'a string');
export const NUMBER = ofType('number', 'a number');
export const BIGINT = ofType('bigint', 'a bigint');
export const FUNCTION = ofType('function', 'a function');
export const BYTES: Shape = { wanted: 'a Uint8Array', fits: (value) => value instanceof Uint8Array };
export const OBJECT: Shape = { wanted: 'an object', fits: isObject };
export const SPEC: Shape = {
  wanted: 'what loadSpec gives',
  fits: (value) => isObject(value) && typeof value.encodingNames === 'function',
};

export function either(...shapes: Shape[]): Shape {
  return {
    wanted: shapes.map(({ wanted }) => wanted).join(' or '),
    fits: (value) => shapes.some(({ fits }) => fits(value)),
  };
}

export function listOf({ wanted, fits }: Shape): Shape {
  return {
    wanted: `a list in which each item is ${wanted}`,
    fits: (value) => Array.isArray(value) && Array.from(value).every((item) => fits(item)),
  };
}

function tableOf({ wanted, fits }: Shape): Shape {
  return {
    wanted: `an object in which each value is ${wanted}`,
    fits: (value) => isObject(value) && Object.values(value).every((item) => fits(item)),
  };
}

const BOOLEAN = ofType('boolean', 'true or false');
const TEXTS = listOf(TEXT);
const LIMIT: Shape = { wanted: 'a positive number', fits: (value) => typeof value === 'number' && value > 0 };
const SIGNAL: Shape = { wanted: 'an AbortSignal', fits: (value) => value instanceof AbortSignal };

/** An option has one shape, whichever function takes it. */
const OPTIONS: readonly (readonly [names: string, shape: Shape])[] = [
  ['errata include withoutFeatures args dirs set', TEXTS],
  ['cases encodings', either(TEXT, TEXTS)],
  ['spec', either(TEXT, TEXTS, SPEC)],
  ['machine isa arch cpu modelCommand runnerPrefix sysroot call', TEXT],
  ['dialect', { wanted: "'asl0' or 'asl1'", fits: (value) => value === 'asl0' || value === 'asl1' }],
  ['shippedErrata checkStackAlignment parseOnly stats', BOOLEAN],
  ['jit', either(BOOLEAN, { wanted: "'always'", fits: (value) => value === 'always' })],
  ['depth count jobs timeout', NUMBER],
  ['seed', either(NUMBER, TEXT, BIGINT)],
  ['stdin', either(TEXT, BYTES)],
  ['state shard traits', OBJECT],
  ['choices', tableOf(either(TEXT, BOOLEAN))],
  ['env', tableOf(TEXT)],
  ['limits', tableOf(LIMIT)],
  ['onProgress onReading', FUNCTION],
  ['signal', SIGNAL],
];

export function checkArgument(name: string, value: unknown, { wanted, fits }: Shape): void {
  if (fits(value)) return;
  throw new AslError('input', `${name} must be ${wanted}, but is ${shown(value)}`, {
    advice: value instanceof Promise ? 'await it first' : undefined,
  });
}

const NAMES = [
  ...OPTIONS.flatMap(([names]) => names.split(' ')),
  ...'model program baseline exclude groups'.split(' '),
];
const OF_A_STATE = /^([xwzpvr]\d+|sp|pc|nzcv|mem|vl|svl|sm|za|fpcr|fpsr)$/;

/** A program may keep keys of its own among the options. But these would be ignored, and so give a wrong result in silence. */
function refuseMistaken(key: string, options: object): void {
  if (NAMES.includes(key)) return;
  const meant = key.length > 4 ? closestName(key, NAMES) : undefined;
  const advice = OF_A_STATE.test(key)
    ? `it is part of a state, as in { state: { ${key}: … } }`
    : meant && !(meant in options) && `write ${meant}`;
  if (advice) throw new AslError('input', `there is no option ${key}`, { advice });
}

/** A copy in which what is null or undefined is left out, so that it takes its default. */
export function checkedOptions<T extends object>(options: T): T {
  checkArgument('the options', options, OBJECT);
  const filled = (object: object): [string, unknown][] =>
    Object.entries(object).filter(([, value]) => value !== undefined && value !== null);
  const copy = Object.fromEntries(filled(options));
  for (const key in copy) refuseMistaken(key, options);
  for (const [names, shape] of OPTIONS) {
    for (const name of names.split(' ')) {
      // An option may be inherited, or a getter.
      const value: unknown = Reflect.get(options, name) ?? undefined;
      if (value === undefined) continue;
      copy[name] = name === 'limits' && isObject(value) ? Object.fromEntries(filled(value)) : value;
      checkArgument(`the option ${name}`, copy[name], shape);
    }
  }
  return copy as T;
}

/** Lets each method be passed on by itself, as in `const { run } = oracle`. */
export function bindMethods(object: object, ...names: string[]): void {
  for (const name of names) {
    const value = (...args: unknown[]): unknown =>
      Reflect.apply(Reflect.get(Object.getPrototypeOf(object), name), object, args);
    Object.defineProperty(object, name, { value, writable: true, configurable: true });
  }
}
