import { type Result, Session, type Transaction } from 'neo4j-driver';
import type { Statement } from './statement.js';

/** Runs statements. A row is a tuple of the returned columns, and Neo4j's integers are bigints both ways. */
export interface StatementRunner {
  rows<Row extends unknown[]>(query: Statement): Promise<Row[]>;
  /** Hands over each row as it arrives, and keeps none. What `visit` throws ends the statement. */
  stream<Row extends unknown[]>(query: Statement, visit: (row: Row) => void): Promise<void>;
}

/** A database's default may be Cypher 25, which reads some statements and escapes differently. */
const LANGUAGE = 'CYPHER 5 ';

/** On a session each statement is a transaction of its own, which Neo4j ends after `timeout` milliseconds. */
export function runnerOf(scope: Session | Transaction, config?: { timeout?: number }): StatementRunner {
  const stream = <Row>({ text, parameters }: Statement, visit: (row: Row) => void) =>
    new Promise<void>((resolve, reject) => {
      let stopped = false;
      const pinned = LANGUAGE + text;
      const result: Result = withoutStackTrace(() =>
        scope instanceof Session ? scope.run(pinned, parameters, config) : scope.run(pinned, parameters),
      );
      result.subscribe({
        onNext(record) {
          try {
            if (!stopped) visit(record.map((value) => value) as Row);
          } catch (error) {
            stopped = true;
            reject(error);
          }
        },
        onCompleted: () => resolve(),
        onError: reject,
      });
    });
  return {
    stream,
    async rows<Row>(query: Statement) {
      const rows: Row[] = [];
      await stream<Row>(query, (row) => rows.push(row));
      return rows;
    },
  };
}

/** The driver writes out a stack trace for each statement, in case it fails. That costs as much as decoding a small result. */
function withoutStackTrace<T>(call: () => T): T {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 0;
  try {
    return call();
  } finally {
    Error.stackTraceLimit = limit;
  }
}
