// The few Spark Connect messages that hotspot uses. A test holds the field numbers to pyspark's descriptors.

import protobuf from 'protobufjs';

export const SERVICE = 'spark.connect.SparkConnectService';

export const schema = protobuf.parse(`
  syntax = "proto2";

  message UserContext { optional string user_id = 1; }

  message ExecutePlanRequest {
    message RequestOption { optional ReattachOptions reattach_options = 1; }
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional string client_type = 4;
    optional string client_observed_server_side_session_id = 8;
    optional Plan plan = 3;
    repeated RequestOption request_options = 5;
    optional string operation_id = 6;
    repeated string tags = 7;
  }
  message ReattachOptions { optional bool reattachable = 1; }
  message ExecutePlanResponse {
    message ArrowBatch { optional int64 row_count = 1; optional bytes data = 2; optional int64 start_offset = 3; }
    message ResultComplete {}
    message ExecutionProgress {
      message StageInfo { optional int64 num_tasks = 2; optional int64 num_completed_tasks = 3; optional bool done = 5; }
      repeated StageInfo stages = 1;
      optional int64 num_inflight_tasks = 2;
    }
    optional ArrowBatch arrow_batch = 2;
    optional string response_id = 13;
    optional ResultComplete result_complete = 14;
    optional ExecutionProgress execution_progress = 18;
  }
  message ReattachExecuteRequest {
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional string client_type = 4;
    optional string client_observed_server_side_session_id = 6;
    optional string operation_id = 3;
    optional string last_response_id = 5;
  }
  message ReleaseExecuteRequest {
    message ReleaseAll {}
    message ReleaseUntil { optional string response_id = 1; }
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional string client_type = 4;
    optional string client_observed_server_side_session_id = 7;
    optional string operation_id = 3;
    optional ReleaseAll release_all = 5;
    optional ReleaseUntil release_until = 6;
  }
  message ConfigRequest {
    message Operation { optional Set set = 1; optional GetOption get_option = 4; optional Unset unset = 6; }
    message Set { repeated KeyValue pairs = 1; }
    message GetOption { repeated string keys = 1; }
    message Unset { repeated string keys = 1; }
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional string client_type = 4;
    optional string client_observed_server_side_session_id = 8;
    optional Operation operation = 3;
  }
  message ConfigResponse { repeated KeyValue pairs = 2; optional string server_side_session_id = 4; }
  message KeyValue { optional string key = 1; optional string value = 2; }
  message InterruptRequest {
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional string client_type = 3;
    optional string client_observed_server_side_session_id = 7;
    optional int32 interrupt_type = 4;
    optional string operation_tag = 5;
  }
  message ReleaseSessionRequest {
    optional string session_id = 1;
    optional UserContext user_context = 2;
    optional string client_type = 3;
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

export const INTERRUPT_BY_TAG = 2;

export interface KeyValue {
  key: string;
  value?: string;
}

export interface ConfigResponse {
  pairs: KeyValue[];
  serverSideSessionId?: string;
}

/** Here and below, a number that is zero may be left out. */
export interface ArrowBatch {
  data: Uint8Array;
  rowCount?: number;
  startOffset?: number;
}

export interface ExecutionProgress {
  stages: { numTasks?: number; numCompletedTasks?: number; done?: boolean }[];
  numInflightTasks?: number;
}

export interface ExecutePlanResponse {
  responseId: string;
  arrowBatch?: ArrowBatch;
  executionProgress?: ExecutionProgress;
  resultComplete?: object;
}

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

// Builds the relations that a plan is made of.

/** Spark takes every path for a glob. This gives the glob that matches only the path itself. */
export function escapeGlob(path: string): string {
  return path.replace(/[\\*?[\]{}]/g, '\\$&');
}

export function project(input: Relation, ...sqlExpressions: string[]): Relation {
  const expressions = sqlExpressions.map((expression) => ({ expressionString: { expression } }));
  return { project: { input, expressions } };
}

/** A statement without parameters, so none of its text may come from the user. */
export function plainSql(query: string): Relation {
  return { sql: { query, namedArguments: {} } };
}
