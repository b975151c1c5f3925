import { describe, expect, test } from 'vitest';
import { sampleFiles } from '../../resources/generate.js';
import { CASES, referenceAnswer } from '../support/answers.js';
import { folderWith, printed, ROOT, text } from '../support/run.js';

describe.each(CASES)('testcase/$name', ({ args, answerPath }) => {
  test('the binary gives the answer', () => {
    const output = folderWith();
    printed([output, ...args.slice(1)], { cwd: ROOT });
    expect(text(output, 'part-00000.csv')).toBe(text(answerPath));
  });

  const reference = referenceAnswer(args);
  test.runIf(reference)("the answer is the reference's", () => expect(text(answerPath)).toBe(reference));
});

test('resources/ is what its generator writes', () => {
  for (const [name, content] of Object.entries(sampleFiles()))
    expect(text(ROOT, 'resources', name) === content, name).toBe(true);
});
