// `node neo4jReaper.js FOLDER` clears away a throw-away Neo4j when its standard input closes. That happens however
// its parent ends, so a test run that is killed or times out leaves no JVM.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { findLeftJava } from '../../dist/app/neo4j/javaServer.js';

const folder = process.argv[2];
await once(process.stdin.resume(), 'close');
await (await findLeftJava(folder))?.stop();
rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
