// The few Spark Connect messages that hotspot uses. A test holds the field numbers to pyspark's descriptors.

import protobuf from 'protobufjs';

export const SERVICE = 'spark.connect.SparkConnectService';

export const schema = protobuf.parse(`
  syntax = "proto2";

  message UserContext { optional string user_id = 1; }

  message ExecutePlanRequest {
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional Plan plan = 3;
  }
  message ExecutePlanResponse {
    message ArrowBatch { optional bytes data = 2; }
    optional ArrowBatch arrow_batch = 2;
  }
  message ConfigRequest {
    message Operation { optional Set set = 1; }
    message Set { repeated KeyValue pairs = 1; }
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional Operation operation = 3;
  }
  message KeyValue { optional string key = 1; optional string value = 2; }
  message InterruptRequest {
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional int32 interrupt_type = 4;
  }
  message ReleaseSessionRequest {
    optional string session_id = 1;
    optional UserContext user_context = 2;
  }

  message Plan { optional Relation root = 1; optional Command command = 2; }
  message Command { optional CreateDataFrameViewCommand create_dataframe_view = 3; }
  message CreateDataFrameViewCommand { optional Relation input = 1; optional string name = 2; }

  message Relation {
    optional Read read = 2;
    optional Project project = 3;
    optional SQL sql = 10;
    optional LocalRelation local_relation = 11;
    optional ToDF to_df = 18;
  }
  message Read {
    message DataSource {
      optional string format = 1;
      map<string, string> options = 3;
      repeated string paths = 4;
    }
    optional DataSource data_source = 2;
  }
  message Project { optional Relation input = 1; repeated Expression expressions = 3; }
  message SQL { optional string query = 1; map<string, Expression> named_arguments = 4; }
  message LocalRelation { optional bytes data = 1; }
  message ToDF { optional Relation input = 1; repeated string column_names = 2; }

  message Expression {
    message Literal { optional bytes binary = 2; optional double double = 11; optional string string = 13; }
    message ExpressionString { optional string expression = 1; }
    optional Literal literal = 1;
    optional ExpressionString expression_string = 4;
  }
`).root;

export const INTERRUPT_ALL = 1;

export interface Expression {
  literal?: { binary: Uint8Array } | { double: number } | { string: string };
  expressionString?: { expression: string };
}

export type Relation =
  | { read: { dataSource: { format: string; options: Record<string, string>; paths: string[] } } }
  | { project: { input: Relation; expressions: Expression[] } }
  | { sql: { query: string; namedArguments: Record<string, Expression> } }
  | { localRelation: { data: Uint8Array } }
  | { toDf: { input: Relation; columnNames: string[] } };
