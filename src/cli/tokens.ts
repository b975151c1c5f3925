// Takes a command line apart from left to right. Commander parses each run of options; the chaining is ours.

import type { Command, CommanderError, Option } from 'commander';
import { type HotspotError, usageError } from '../base/errors.js';
import { commander } from '../base/libraries.js';
import { addGiven, type Given, type OptionSet } from '../base/options.js';
import { RUN_OPTIONS, SUBMIT_FLAGS } from './run-options.js';

/** Negative numbers and a lone `-` are arguments. A file named like an option can be given as `./-name`. */
const OPTION = /^-[-a-z]/i;

/** May give a better message than commander's for an option that is not allowed. */
type ExplainFlag = (flag: string) => Error | undefined;

export class Tokens {
  /** The run-wide options met so far, wherever they stood. */
  readonly runOptions: Given = {};
  /** Those that are only passed on to Spark. */
  readonly submitOptions: [flag: string, value?: string][] = [];
  readonly #rest: string[];

  constructor(argv: string[]) {
    this.#rest = [...argv];
  }

  peek(): string | undefined {
    return this.#rest[0];
  }

  take(): string | undefined {
    return this.#rest.shift();
  }

  /** Takes the options up to the next argument. */
  takeOptions(allowed: OptionSet, explain?: ExplainFlag): Given {
    const given: Given = {};
    if (!this.#isAtOption()) return given;
    const command = this.#commandFor(allowed, given);
    const tokens = this.#takeOptionTokens(command, explain);
    try {
      command.parse(tokens, { from: 'user' });
    } catch (error) {
      throw asUsageError(error as CommanderError);
    }
    return given;
  }

  #isAtOption(): boolean {
    return OPTION.test(this.peek() ?? '');
  }

  /** Takes flags and their values. */
  #takeOptionTokens(command: Command, explain?: ExplainFlag): string[] {
    const tokens: string[] = [];
    while (this.#isAtOption()) {
      const token = this.take() as string;
      if (token === '--') continue;
      const [flag] = token.split('=');
      const option = command.options.find(({ long, short }) => long === flag || short === flag);
      const error = option ? undefined : explain?.(flag);
      if (error) throw error;
      tokens.push(token);

      const valueFollows = option?.required && flag === token;
      const value = valueFollows ? this.take() : undefined;
      if (value !== undefined) tokens.push(value);
    }
    return tokens;
  }

  /** A parser that stores the allowed options in `given`, and the run-wide ones in this object. */
  #commandFor(allowed: OptionSet, given: Given): Command {
    const { Command, Option } = commander();
    const command = new Command()
      .helpOption(false)
      .exitOverride()
      .configureOutput({ writeErr: () => {} });
    const add = (option: Option, onValue: (value: string | undefined) => void) => {
      command.addOption(option);
      command.on(`option:${option.name()}`, onValue);
    };
    const storeIn = (values: Given, option: Option, isRepeatable = false) => {
      add(option, (value) => {
        const stored = isRepeatable ? [String(value)] : (value ?? !option.negate);
        addGiven(values, { [option.attributeName()]: stored });
      });
    };
    for (const { flags, isRepeatable } of Object.values(allowed)) storeIn(given, new Option(flags), isRepeatable);
    for (const [flags] of RUN_OPTIONS) storeIn(this.runOptions, new Option(flags));
    for (const flags of SUBMIT_FLAGS) {
      const option = new Option(flags);
      add(option, (value) => this.submitOptions.push([`--${option.name()}`, value]));
    }
    return command;
  }
}

/** Commander's message is `error: <cause>`, and may have a suggestion in brackets on a second line. */
function asUsageError({ message }: CommanderError): HotspotError {
  const [cause, suggestion] = message.replace(/^error: /, '').split('\n');
  // What follows an `=` may be a secret.
  const causeWithoutValue = cause.replace(/=.*'$/, "'");
  return usageError(causeWithoutValue, suggestion?.slice(1, -1) ?? 'See hotspot --help.');
}
