import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, hotspot, TRIPS } from '../../support/run.js';

const TASK = ['-', 'hotcellanalysis', TRIPS];

/** Launches a spark-submit that only prints, and returns what hotspot has passed on of that. */
function launch(script, options, env = {}) {
  const SPARK_HOME = folderWith({ 'bin/spark-submit': `#!/bin/sh\n${script}\n` });
  chmodSync(join(SPARK_HOME, 'bin/spark-submit'), 0o755);
  return hotspot(['--master', 'yarn', ...options, ...TASK], { env: { ...env, SPARK_HOME } }).stderr;
}

test.each([
  [['--driver-memory', '3g'], ''],
  [['-c', 'spark.driver.memory=3g'], ''],
  [[], '2g'],
])('SPARK_REMOTE is kept from spark-submit, and SPARK_DAEMON_MEMORY gives way to %j', (options, memory) => {
  const env = { SPARK_REMOTE: 'sc://spark.invalid', SPARK_DAEMON_MEMORY: '2g' };
  expect(launch('echo "[$SPARK_REMOTE][$SPARK_DAEMON_MEMORY]"', options, env)).toContain(`[][${memory}]`);
});

test('--driver-default-class-path is passed on', () => {
  expect(launch('echo "$@"', ['--driver-default-class-path', 'a.jar'])).toContain('--driver-default-class-path a.jar');
});

test('a complaint of no room is passed on once', () => {
  const complain = 'echo "26/01/01 10:00:00 WARN TaskSchedulerImpl: Initial job has not accepted any resources; check"';
  const stderr = launch(`${complain}; ${complain}`, ['--quiet']);
  expect(stderr.match(/warning: Spark says: Initial job has not accepted any resources; check/g)).toHaveLength(1);
});

test.each([
  [[], { SPARK_REMOTE: 'sc://spark.invalid/;token=s3cret' }, ['SPARK_REMOTE']],
  [['--master', 'local[2]'], { SPARK_REMOTE: 'sc://spark.invalid' }, ['SPARK_REMOTE']],
  [['--conf', 'spark.master=yarn'], { SPARK_REMOTE: '' }, ['--conf spark.master']],
  [['--conf', 'spark.master.rest.enabled=true'], { SPARK_REMOTE: '' }, []],
])('a local run with %j and %j says that it is local: %j', (options, env, named) => {
  const { status, stderr } = hotspot([...options, ...TASK], { env });
  expect(status).toBe(0);
  expect([...stderr.matchAll(/without Spark, although (.*) is set/g)].map(([, name]) => name)).toEqual(named);
  expect(stderr).not.toContain('s3cret');
});
