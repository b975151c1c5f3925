// Options are declared once, and serve the command line, its help, the library and the summary.

import { usageError } from './errors.js';
import { quoted } from './phrases.js';

/** An option as it was given: text, the texts of a repeatable one, or whether a switch is on. */
export type Given = Record<string, string | string[] | boolean | undefined>;

export interface Option<Value> {
  /** As commander writes them: `--top <N>`. The option's key is the same name in camel case. */
  flags: string;
  help: string;
  default?: string | boolean;
  /** For a switch: the defaults that other options have while it is on. */
  implies?: Given;
  /** The keys of the options that cannot be given with it. */
  excludes?: string[];
  /** Whether giving it again adds to it. Any other option is replaced. */
  isRepeatable?: boolean;
  /** `others` are all the options in force. */
  parse(given: Given[string], others: Given): Value;
}

export type OptionSet = Record<string, Option<unknown>>;
export type ValuesOf<Options extends OptionSet> = { [Key in keyof Options]: ReturnType<Options[Key]['parse']> };

/** Tells an option that was given from one that has the same value by default. */
export interface GivenKeys {
  /** Of switches, only those that are on. */
  givenKeys?: string[];
}

/** Reads one kind of value. `read` gives nothing for text that is not of its `form`. */
export interface Syntax<Value> {
  form: string;
  read(text: string, others?: Given): Value | undefined;
}

export function readAs<Value>(syntax: Syntax<Value>, what: string, text: string, others?: Given): Value {
  const value = syntax.read(text, others);
  if (value === undefined) throw usageError(`${what}: ${quoted(text)} is not valid`, `Write ${syntax.form}.`);
  return value;
}

export function nameOf(flags: string): string {
  return flags.split(' ')[0];
}

/** A switch named `--no-…` is on unless it is given. */
export function toggle(flags: string, help: string): Option<boolean> {
  const parse = (given: unknown) => {
    if (typeof given !== 'boolean') throw usageError(`${flags} is a switch: it takes true or false`);
    return given;
  };
  return { flags, help, default: flags.startsWith('--no-'), parse };
}

export function optional<Value>(flags: string, help: string, syntax: Syntax<Value>): Option<Value | undefined> {
  return {
    flags,
    help,
    parse: (given, others) => (given === undefined ? undefined : readAs(syntax, nameOf(flags), String(given), others)),
  };
}

export function repeatable<Value>(
  flags: string,
  help: string,
  syntax: Syntax<Value>,
  most: number,
): Option<Value[] | undefined> {
  const parse = (given: Given[string]) => {
    const texts = [given ?? []].flat();
    if (texts.length > most)
      throw usageError(`${nameOf(flags)} is given ${texts.length} times`, `The most is ${most}.`);
    return texts.length > 0 ? texts.map((text) => readAs(syntax, nameOf(flags), String(text))) : undefined;
  };
  return { flags, help, isRepeatable: true, parse };
}

/** Adds options that were given later, and returns `given`. */
export function addGiven(given: Given, later: Given): Given {
  for (const [key, value] of Object.entries(later)) {
    const earlier = given[key];
    given[key] = Array.isArray(earlier) && Array.isArray(value) ? [...earlier, ...value] : value;
  }
  return given;
}

export function defaulted<Value>(flags: string, help: string, syntax: Syntax<Value>, fallback: string): Option<Value> {
  return { flags, help, default: fallback, parse: (given) => readAs(syntax, nameOf(flags), String(given)) };
}

export function oneOf<const Choice extends string>(...choices: Choice[]): Syntax<Choice> {
  return { form: choices.join(' or '), read: (text) => choices.find((choice) => choice === text.toLowerCase()) };
}

/** A syntax that also takes one word. */
export function orWord<Value, const Word extends string>(syntax: Syntax<Value>, word: Word): Syntax<Value | Word> {
  return {
    form: `${syntax.form}, or ${word}`,
    read: (text) => (text.toLowerCase() === word ? word : syntax.read(text)),
  };
}

export const anyText: Syntax<string> = { form: 'a value that is not empty', read: (text) => text || undefined };

/** What was given, and the defaults of what was not. */
function optionsInForce(options: OptionSet, given: Given): Given {
  const switchedOn = Object.keys(options).filter((key) => given[key] === true);
  const implied: Given = Object.assign({}, ...switchedOn.map((key) => options[key].implies));
  const entries = Object.entries(options).map(([key, option]) => [key, given[key] ?? implied[key] ?? option.default]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Without the defaults of those that a given option excludes, so that they can be typed again. */
export function optionsShown(options: OptionSet, given: Given): Given {
  const excluded = Object.entries(options).flatMap(([key, { excludes = [] }]) => (given[key] ? excludes : []));
  const entries = Object.entries(optionsInForce(options, given));
  return Object.fromEntries(entries.filter(([key]) => !excluded.includes(key)));
}

export function parseOptions<Options extends OptionSet>(options: Options, given: Given): ValuesOf<Options> & GivenKeys {
  checkExclusions(options, given);
  const inForce = optionsInForce(options, given);
  const entries = Object.entries(options).map(([key, option]) => [key, option.parse(inForce[key], inForce)]);
  const givenKeys = Object.keys(options).filter((key) => given[key]);
  return { ...Object.fromEntries(entries), givenKeys };
}

function checkExclusions(options: OptionSet, given: Given): void {
  for (const [key, { flags, excludes = [] }] of Object.entries(options)) {
    const excluded = excludes.find((other) => given[other] !== undefined);
    if (given[key] === undefined || excluded === undefined) continue;
    throw usageError(`${nameOf(flags)} and ${nameOf(options[excluded].flags)} exclude each other`, 'Give one.');
  }
}
