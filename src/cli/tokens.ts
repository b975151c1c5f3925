// Takes a command line apart from left to right. Commander parses each run of options; the chaining is ours.

import type { Command, CommanderError, Option } from 'commander';
import { usageError } from '../messages/errors.js';
import type { Given, OptionSet } from '../options/option.js';
import { commander } from '../runtime/libraries.js';
import { RUN_OPTIONS, SUBMIT_FLAGS } from './run-options.js';

/** Negative numbers and a lone `-` are arguments. A file named like an option can be given as `./-name`. */
const OPTION = /^-[-a-z]/i;

export class Tokens {
  /** The run-wide options met so far, wherever they stood. */
  readonly run: Given = {};
  readonly submit: [flag: string, value?: string][] = [];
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

  /** Takes the options up to the next argument. `explain` may give a better message for one that is not allowed. */
  takeOptions(allowed: OptionSet, explain?: (flag: string) => Error | undefined): Given {
    const given: Given = {};
    if (!OPTION.test(this.peek() ?? '')) return given;
    const command = this.#commandFor(allowed, given);

    const tokens: string[] = [];
    while (OPTION.test(this.peek() ?? '')) {
      const token = this.take() as string;
      if (token === '--') continue;
      const flag = token.split('=')[0];
      const option = command.options.find(({ long, short }) => long === flag || short === flag);
      const better = !option && explain?.(flag);
      if (better) throw better;
      tokens.push(token, ...(option?.required && flag === token ? this.#rest.splice(0, 1) : []));
    }
    try {
      command.parse(tokens, { from: 'user' });
    } catch (error) {
      const [cause, suggestion] = (error as CommanderError).message.replace(/^error: /, '').split('\n');
      // What follows an `=` may be a secret.
      throw usageError(cause.replace(/=.*'$/, "'"), suggestion?.slice(1, -1) ?? 'See hotspot --help.');
    }
    return given;
  }

  #commandFor(allowed: OptionSet, given: Given): Command {
    const { Command, Option } = commander();
    const command = new Command()
      .helpOption(false)
      .exitOverride()
      .configureOutput({ writeErr: () => {} });
    const add = (option: Option, keep: (value: string | undefined) => void) =>
      command.addOption(option).on(`option:${option.name()}`, keep);
    const keepIn = (values: Given, option: Option) =>
      add(option, (value) => {
        values[option.attributeName()] = value ?? !option.negate;
      });
    for (const { flags } of Object.values(allowed)) keepIn(given, new Option(flags));
    for (const [flags] of RUN_OPTIONS) keepIn(this.run, new Option(flags));
    for (const option of SUBMIT_FLAGS.map((flags) => new Option(flags))) {
      add(option, (value) => this.submit.push([`--${option.name()}`, value]));
    }
    return command;
  }
}
