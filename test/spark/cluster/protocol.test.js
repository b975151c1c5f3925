import { execFileSync } from 'node:child_process';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { INTERRUPT_BY_TAG, schema } from '../../../src/spark/connect/protocol.ts';
import { PYTHON_PATH, SPARK_HOME } from './install.js';

// The generated modules are loaded without their packages' __init__, which would ask for pandas and gRPC.
const DESCRIBE = `
import json, sys, types
from google.protobuf import descriptor_pool
for name in ["pyspark", "pyspark.sql", "pyspark.sql.connect", "pyspark.sql.connect.proto"]:
    sys.modules[name] = types.ModuleType(name)
    sys.modules[name].__path__ = ["/".join([sys.argv[1], *name.split(".")[1:]])]
from pyspark.sql.connect.proto import base_pb2
find = descriptor_pool.Default().FindMessageTypeByName
fields = {name: {f.camelcase_name: f.number for f in find("spark.connect" + name).fields} for name in sys.argv[2:]}
print(json.dumps([fields, base_pb2.InterruptRequest.INTERRUPT_TYPE_TAG]))
`;

const typesIn = (namespace) =>
  namespace.nestedArray.filter((each) => each instanceof protobuf.Type).flatMap((type) => [type, ...typesIn(type)]);

test("every field has the number that pyspark's descriptors give it", () => {
  const ours = Object.fromEntries(
    typesIn(schema).map((type) => [
      type.fullName,
      Object.fromEntries(type.fieldsArray.map(({ name, id }) => [name, id])),
    ]),
  );
  const output = execFileSync('python3', ['-c', DESCRIBE, SPARK_HOME, ...Object.keys(ours)], {
    env: { ...process.env, PYTHONPATH: PYTHON_PATH },
  });
  expect(Object.keys(ours)).toContain('.Read.DataSource');
  expect(JSON.parse(output)).toMatchObject([ours, INTERRUPT_BY_TAG]);
});
